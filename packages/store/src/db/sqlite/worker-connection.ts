import { Worker } from 'node:worker_threads';
import { StatbookError } from '@statbook/core';
import { clearTimer, setTimer } from '../../system/timers.js';
import type { Statement } from '../query.js';
import type { StatementRunner } from './connection.js';
import { driverPath } from './driver.js';

const IDLE_MS = 10_000;

// Inline, so that it survives any bundler. A statement of null ends the transaction.
const PROGRAM = `
  const { parentPort, workerData } = require('node:worker_threads');
  let handle;
  parentPort.on('message', ({ sql, parameters }) => {
    try {
      handle ??= new (require(workerData.driver))(workerData.path, { readonly: true, timeout: 0 });
      if (sql === null && !handle.inTransaction) return parentPort.postMessage({ rows: [] });
      const statement = handle.prepare(sql ?? 'rollback');
      parentPort.postMessage({ rows: statement.reader ? statement.all(parameters) : (statement.run(parameters), []) });
    } catch ({ code, message }) {
      parentPort.postMessage({ fault: { code, message } });
    }
  });
`;

interface Answer {
  readonly rows?: unknown[];
  readonly fault?: { readonly code: string; readonly message: string };
}

/** A read-only connection in a worker thread, so that a slow query leaves the event loop free. It stops when idle. */
export class WorkerConnection implements StatementRunner {
  readonly #path: string;
  readonly #awaited: { resolve: (rows: unknown[]) => void; reject: (error: Error) => void }[] = [];
  #worker: Worker | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  constructor(path: string) {
    this.#path = path;
  }

  run<Row>({ sql, parameters }: Statement<Row>): Promise<Row[]> {
    return this.#send(sql, parameters) as Promise<Row[]>;
  }

  async rollBack(): Promise<void> {
    await this.#send(null, []);
    this.#idleTimer = setTimer(() => void this.close(), IDLE_MS).unref();
  }

  async close(): Promise<void> {
    const worker = this.#worker;
    this.#worker = undefined;
    clearTimer(this.#idleTimer);
    await worker?.terminate();
  }

  #send(sql: string | null, parameters: readonly unknown[]): Promise<unknown[]> {
    clearTimer(this.#idleTimer);
    const worker = (this.#worker ??= this.#start());
    worker.ref();
    worker.postMessage({ sql, parameters });
    return new Promise((resolve, reject) => this.#awaited.push({ resolve, reject }));
  }

  #start(): Worker {
    const workerData = { driver: driverPath(), path: this.#path };
    // The host's own flags, such as --input-type, would change how the program is read.
    const worker = new Worker(PROGRAM, { eval: true, execArgv: [], workerData });
    worker.on('message', ({ rows = [], fault }: Answer) => {
      const caller = this.#awaited.shift();
      if (this.#awaited.length === 0) worker.unref();
      if (fault === undefined) caller?.resolve(rows);
      else caller?.reject(Object.assign(new Error(fault.message), fault));
    });
    worker.on('error', (cause) => {
      this.#worker = undefined;
      const error = new StatbookError('STORAGE', `A query of the book stopped: ${cause.message}`, { cause });
      for (const caller of this.#awaited.splice(0)) caller.reject(error);
    });
    return worker;
  }
}
