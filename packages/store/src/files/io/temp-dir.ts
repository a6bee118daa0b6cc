import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toStatbookError } from './system-error.js';

/** A private folder for the temporary files of one piece of work, made only if one is needed. */
export class TempDir {
  #folder: string | undefined;
  #files = 0;

  /** Runs the work, and removes its files however it ends. */
  static async use<T>(work: (tempDir: TempDir) => Promise<T>): Promise<T> {
    const tempDir = new TempDir();
    try {
      return await work(tempDir);
    } finally {
      if (tempDir.#folder !== undefined) await rm(tempDir.#folder, { recursive: true, force: true });
    }
  }

  async newPath(): Promise<string> {
    this.#folder ??= await mkdtemp(join(tmpdir(), 'statbook-')).catch((error: unknown) => {
      throw toStatbookError(error, 'write', `a temporary file in ${tmpdir()}`);
    });
    return join(this.#folder, String(this.#files++));
  }
}
