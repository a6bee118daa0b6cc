import { open } from 'node:fs/promises';
import { parse } from 'node:path';
import { badFile } from './faults.js';
import { toStatbookError } from './system-error.js';

const CHUNK_BYTES = 64 * 1024;

/** The parts of a file's name, as they are once it is unpacked. */
export const parseName = (name: string): { name: string; ext: string } => parse(name.replace(/\.gz$/i, ''));

/** A file that can be read more than once, as detecting its format and conventions needs. */
export class SourceFile {
  /** What messages call it. */
  readonly name: string;
  readonly path: string;
  readonly size: number;
  readonly signal: AbortSignal | undefined;
  /** How far the latest reading has come, from 0 to 1. */
  fractionRead = 0;

  constructor(name: string, path: string, size: number, signal?: AbortSignal) {
    this.name = name;
    this.path = path;
    this.size = size;
    this.signal = signal;
  }

  get extension(): string {
    return parseName(this.name).ext.toLowerCase();
  }

  /** Its name without folder or extension. */
  get stem(): string {
    return parseName(this.name).name;
  }

  async *chunks(): AsyncGenerator<Buffer> {
    const fail = (error: unknown): never => {
      throw toStatbookError(error, 'read', this.name);
    };
    const handle = await open(this.path).catch(fail);
    try {
      // Reading stops at the size first seen, so that every pass over a growing file sees the same.
      for (let position = 0; position < this.size;) {
        this.signal?.throwIfAborted();
        const buffer = Buffer.allocUnsafe(Math.min(CHUNK_BYTES, this.size - position));
        const { bytesRead } = await handle.read(buffer, 0, buffer.length, position).catch(fail);
        if (bytesRead === 0) throw badFile(this.name, 'it became shorter while it was being read.');
        position += bytesRead;
        this.fractionRead = position / this.size;
        yield buffer.subarray(0, bytesRead);
      }
    } finally {
      await handle.close();
    }
  }

  async head(): Promise<Buffer> {
    for await (const chunk of this.chunks()) return chunk;
    return Buffer.alloc(0);
  }
}
