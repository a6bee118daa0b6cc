import { Worker } from 'node:worker_threads';
import { StatbookError } from '@statbook/core';
import { clearTimer, setTimer } from '../../system/timers.js';
import { driverPath, type HandleOptions } from './driver.js';

const IDLE_MS = 10_000;

// Inline, so that it survives any bundler.
const PROGRAM = `
  const { parentPort, workerData } = require('node:worker_threads');
  const handles = new Map();
  const actions = {
    open: (_, { id, path, options }) => void handles.set(id, new (require(workerData.driver))(path, options)),
    run(handle, { sql, parameters }) {
      const statement = handle.prepare(sql);
      return statement.reader ? statement.all(parameters) : void statement.run(parameters);
    },
    rollBack: (handle) => void (handle?.inTransaction && handle.exec('rollback')),
    close: (handle, { id }) => void (handles.delete(id), handle?.close()),
  };
  parentPort.on('message', (request) => {
    try {
      parentPort.postMessage({ rows: actions[request.action](handles.get(request.id), request), handles: handles.size });
    } catch ({ code, message }) {
      parentPort.postMessage({ fault: { code, message }, handles: handles.size });
    }
  });
`;

/** What a thread is asked to do with the connection of some id. */
export type ThreadRequest = { readonly id: number } & (
  | { readonly action: 'open'; readonly path: string; readonly options: HandleOptions }
  | { readonly action: 'run'; readonly sql: string; readonly parameters: readonly unknown[] }
  | { readonly action: 'rollBack' | 'close' }
);

interface Answer {
  readonly rows?: unknown[];
  readonly fault?: { readonly code: string; readonly message: string };
  /** How many connections the thread has open. */
  readonly handles: number;
}

/** A worker thread that holds connections to any books. It keeps the process alive only while it owes an answer. */
export class SqliteThread {
  /** How many of its connections are in the middle of their work. */
  users = 0;
  readonly #worker: Worker;
  readonly #awaited: { resolve: (rows: unknown[]) => void; reject: (error: Error) => void }[] = [];
  #idleTimer: NodeJS.Timeout | undefined;
  #ending: Error | undefined;

  constructor() {
    // The host's own flags, such as --input-type, would change how the program is read.
    this.#worker = new Worker(PROGRAM, { eval: true, execArgv: [], workerData: { driver: driverPath() } });
    this.#worker.on('message', (answer: Answer) => this.#receive(answer));
    this.#worker.on('error', (cause) => this.#stop(cause));
  }

  get isStopped(): boolean {
    return this.#ending !== undefined;
  }

  send(request: ThreadRequest): Promise<unknown[]> {
    if (this.#ending !== undefined) return Promise.reject(this.#ending);
    clearTimer(this.#idleTimer);
    this.#worker.ref();
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => this.#awaited.push({ resolve, reject }));
  }

  #receive({ rows = [], fault, handles }: Answer): void {
    const caller = this.#awaited.shift();
    if (fault === undefined) caller?.resolve(rows);
    else caller?.reject(Object.assign(new Error(fault.message), fault));
    if (this.#awaited.length > 0) return;
    this.#worker.unref();
    if (handles === 0) this.#idleTimer = setTimer(() => this.#stop(new Error('it was idle')), IDLE_MS).unref();
  }

  #stop(cause: Error): void {
    this.#ending = new StatbookError('STORAGE', `A thread of the book stopped: ${cause.message}`, { cause });
    for (const caller of this.#awaited.splice(0)) caller.reject(this.#ending);
    void this.#worker.terminate();
  }
}

/** A few threads, started on demand, that all the books of a process share. */
export class ThreadPool {
  readonly #size: number;
  #threads: SqliteThread[] = [];

  constructor(size: number) {
    this.#size = size;
  }

  /** @param preferred Is given unless another has less to do. */
  leastBusy(preferred: SqliteThread | undefined): SqliteThread {
    const threads = (this.#threads = this.#threads.filter(({ isStopped }) => !isStopped));
    if (threads.length < this.#size && threads.every(({ users }) => users > 0)) threads.push(new SqliteThread());
    const fewest = Math.min(...threads.map(({ users }) => users));
    const best = threads.filter(({ users }) => users === fewest);
    return best.find((thread) => thread === preferred) ?? (best[0] as SqliteThread);
  }
}
