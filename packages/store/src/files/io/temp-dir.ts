import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { explain } from './system-error.js';

/** A private folder for the temporary files of one piece of work, made only if one is needed. */
export class Scratch {
  #folder: string | undefined;
  #files = 0;

  /** Runs the work, and removes its files however it ends. */
  static async during<T>(work: (scratch: Scratch) => Promise<T>): Promise<T> {
    const scratch = new Scratch();
    try {
      return await work(scratch);
    } finally {
      if (scratch.#folder !== undefined) await rm(scratch.#folder, { recursive: true, force: true });
    }
  }

  async newPath(): Promise<string> {
    this.#folder ??= await mkdtemp(join(tmpdir(), 'statbook-')).catch((error: unknown) => {
      throw explain(error, 'write', `a temporary file in ${tmpdir()}`);
    });
    return join(this.#folder, String(this.#files++));
  }
}
