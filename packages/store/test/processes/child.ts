import { type ChildProcess, spawn } from 'node:child_process';
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { type ErrorCode, StatbookError } from '@statbook/core';
import { bundled } from './bundle.js';

export interface ChildOptions {
  readonly env?: Record<string, string>;
  readonly nodeFlags?: readonly string[];
  /** The size past which it can write no file, as on a disk that is full. */
  readonly fileLimitKb?: number;
  /** Runs a copy of the program here, among other packages than the repository's. */
  readonly folder?: string;
}

interface Reply {
  readonly call?: number;
  readonly answer?: unknown;
  readonly error?: { readonly code?: ErrorCode; readonly message: string; readonly stack: string };
  readonly note?: unknown;
}

/** A real process that runs a program made with `serve`. */
export class Child {
  /** Resolves with the exit code or the signal, once every message has been heard. */
  readonly ended: Promise<number | string | null>;
  /** What the program has said unasked. */
  readonly notes: unknown[] = [];
  readonly #process: ChildProcess;
  readonly #calls = new Map<number, { resolve(answer: unknown): void; reject(error: Error): void }>();
  #lastCall = 0;

  static async start(program: URL, options: ChildOptions = {}): Promise<Child> {
    const built = await bundled(program);
    const path = options.folder === undefined ? built : join(options.folder, 'program.mjs');
    if (path !== built) copyFileSync(built, path);
    const child = new Child(path, options);
    await child.call('ready');
    return child;
  }

  private constructor(path: string, { env, nodeFlags = [], fileLimitKb }: ChildOptions) {
    // A POSIX shell counts in blocks of 512 bytes.
    const limit = fileLimitKb === undefined ? [] : ['sh', '-c', `ulimit -f ${fileLimitKb * 2} && exec "$@"`, 'sh'];
    const [command = '', ...args] = [...limit, process.execPath, ...nodeFlags, path];
    this.#process = spawn(command, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'inherit', 'inherit', 'ipc'],
      serialization: 'advanced',
    });
    this.#process.on('message', (reply: Reply) => this.#hear(reply));
    this.ended = new Promise((resolve) =>
      this.#process.on('close', (code, signal) => {
        for (const { reject } of this.#calls.values()) reject(new Error(`The process ended with ${code ?? signal}.`));
        resolve(code ?? signal);
      }),
    );
  }

  /** Runs one of the program's commands. A refusal arrives as the `StatbookError` that it was. */
  call<T = unknown>(command: string, ...args: unknown[]): Promise<T> {
    const call = ++this.#lastCall;
    return new Promise((resolve, reject) => {
      this.#calls.set(call, { resolve, reject });
      this.#process.send({ call, command, args }, (error) => error && reject(error));
    });
  }

  /** Freezes the process while `work` runs. */
  async whileStopped(work: () => Promise<void>) {
    this.#process.kill('SIGSTOP');
    await work().finally(() => this.#process.kill('SIGCONT'));
  }

  async kill() {
    this.#process.kill('SIGKILL');
    return this.ended;
  }

  #hear({ call, answer, error, note }: Reply) {
    if (call === undefined) return void this.notes.push(note);
    const caller = this.#calls.get(call);
    this.#calls.delete(call);
    if (error === undefined) caller?.resolve(answer);
    else caller?.reject(error.code ? new StatbookError(error.code, error.message) : new Error(error.stack));
  }
}
