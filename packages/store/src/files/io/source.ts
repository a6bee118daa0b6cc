import { createReadStream } from 'node:fs';
import { open, readdir, stat, writeFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { addAbortSignal, Readable } from 'node:stream';
import { StatbookError } from '@statbook/core';
import { compareText, isObject, show } from '@statbook/core/internal/validation';
import { isFileOfOpenBook } from '../../db/sqlite/book-file.js';
import type { FileSource } from '../options/types.js';
import { badFile } from './faults.js';
import { toStatbookError } from './system-error.js';
import type { TempDir } from './temp-dir.js';

const CHUNK_BYTES = 64 * 1024;
const DATA_EXTENSIONS = ['.csv', '.tsv', '.xlsx', '.json', '.jsonl', '.ndjson'];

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
    return extname(this.name).toLowerCase();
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

type Content = Exclude<FileSource, string>['content'];

async function copyToDisk(name: string, content: Content, tempDir: TempDir, signal?: AbortSignal): Promise<SourceFile> {
  const path = await tempDir.newPath();
  // A stream that has gone quiet would otherwise never see the signal.
  if (signal !== undefined && content instanceof Readable) addAbortSignal(signal, content);
  await writeFile(path, content, { signal }).catch((error: unknown) => {
    signal?.throwIfAborted();
    throw toStatbookError(error, 'write', `a temporary copy of ${name}`);
  });
  return new SourceFile(name, path, (await stat(path)).size, signal);
}

function isContent(content: unknown): content is Content {
  return content instanceof Uint8Array || Symbol.asyncIterator in Object(content);
}

async function listFolder(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { withFileTypes: true });
  const names = entries
    .filter((entry) => !entry.isDirectory() && DATA_EXTENSIONS.includes(extname(entry.name).toLowerCase()))
    .map(({ name }) => name)
    // Hidden files, and the lock files that Excel keeps beside an open workbook.
    .filter((name) => !/^(\.|~\$)/.test(name));
  if (names.length === 0) throw badFile(folder, `the folder holds no ${DATA_EXTENSIONS.join(', ')} file.`);
  return names.sort(compareText).map((name) => join(folder, name));
}

function fileAt(path: string, size: number, signal: AbortSignal | undefined): SourceFile {
  if (isFileOfOpenBook(path)) {
    const message = `Cannot read ${show(path)}: it is a book that is open, not a data file. To copy from a book, use "save" or "export".`;
    throw new StatbookError('USAGE', message);
  }
  return new SourceFile(path, path, size, signal);
}

/** The files that a source stands for: itself, or the data files of a folder. A stream or pipe is first copied to disk. */
export async function openSource(source: FileSource, tempDir: TempDir, signal?: AbortSignal): Promise<SourceFile[]> {
  if (isObject(source) && typeof source.name === 'string' && isContent(source.content))
    return [await copyToDisk(source.name, source.content, tempDir, signal)];
  if (typeof source !== 'string' || source === '' || source.includes('\0'))
    throw new StatbookError('BAD_VALUE', `A file is a path or { name, content }, got ${show(source)}.`);
  try {
    const stats = await stat(source);
    if (stats.isFile()) return [fileAt(source, stats.size, signal)];
    if (!stats.isDirectory()) return [await copyToDisk(source, createReadStream(source), tempDir, signal)];
    const files: SourceFile[] = [];
    for (const path of await listFolder(source)) files.push(fileAt(path, (await stat(path)).size, signal));
    return files;
  } catch (error) {
    throw toStatbookError(error, 'read', source);
  }
}
