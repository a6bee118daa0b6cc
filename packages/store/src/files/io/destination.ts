import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, existsSync } from 'node:fs';
import { open, realpath, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { StatbookError } from '@statbook/core';
import { messageOf, show } from '@statbook/core/internal/validation';
import { isFileOfOpenBook } from '../../db/sqlite/book-file.js';
import { renameDurably } from '../../system/rename-durably.js';
import { optionName } from '../options/option-names.js';
import type { FileDestination } from '../options/types.js';
import { toStatbookError } from './system-error.js';
import { TempDir } from './temp-dir.js';

export type Chunks = AsyncIterable<string | Uint8Array>;
/** Calls `write` once. What it holds while it does, such as a snapshot, is let go before the file is handed over. */
type Producer = (write: (chunks: Chunks) => Promise<void>) => Promise<void>;

/** A hidden name in the same folder, since a rename is atomic only within one disk. */
function temporaryBeside(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 50)}.${randomBytes(6).toString('hex')}.tmp`);
}

/** One that another process has open is known by the log beside it. */
function refuseOpenDatabase(path: string, given: string, exists: boolean): void {
  if (isFileOfOpenBook(path) || (exists && existsSync(`${path.replace(/-(wal|shm)$/, '')}-wal`)))
    throw new StatbookError('USAGE', `Cannot write ${show(given)}: it is a database in use. Choose another name.`);
}

async function replaceFile(given: string, produce: Producer, signal?: AbortSignal): Promise<void> {
  const old = await stat(given).catch(() => undefined);
  // A pipe or a device is written to, never replaced.
  if (old !== undefined && !old.isFile()) return sendFile(produce, (copy) => writeFile(given, copy, { signal }));
  const path = old === undefined ? given : await realpath(given);
  refuseOpenDatabase(path, given, old !== undefined);
  const temporary = temporaryBeside(path);
  const handle = await open(temporary, 'wx', old?.mode);
  try {
    await produce((chunks) => writeFile(handle, chunks));
    await handle.sync();
    await handle.close();
    signal?.throwIfAborted();
    await renameDurably(temporary, path);
  } catch (error) {
    await handle.close();
    await rm(temporary, { force: true });
    throw error;
  }
}

/** The file is finished on disk first, so that a slow reader never holds the book's snapshot open. */
function sendFile(produce: Producer, send: (copy: Readable) => Promise<void>): Promise<void> {
  return TempDir.use(async (tempDir) => {
    const path = await tempDir.newPath();
    await produce((chunks) => writeFile(path, chunks));
    const copy = createReadStream(path);
    await once(copy, 'ready');
    await send(copy).finally(() => copy.destroy());
  });
}

async function pipeTo(stream: NodeJS.WritableStream, copy: Readable, signal?: AbortSignal): Promise<void> {
  try {
    await pipeline(copy, stream, { signal });
  } catch (error) {
    throw new StatbookError('STORAGE', `Cannot write to the stream: ${messageOf(error)}.`, { cause: error });
  }
}

export async function writeDestination(
  destination: FileDestination,
  signal: AbortSignal | undefined,
  produce: Producer,
): Promise<void> {
  const isPath = typeof destination === 'string';
  try {
    await (isPath
      ? replaceFile(destination, produce, signal)
      : sendFile(produce, (copy) => pipeTo(destination, copy, signal)));
  } catch (error) {
    signal?.throwIfAborted();
    throw toStatbookError(error, 'write', isPath ? destination : 'a temporary file');
  }
}

/** The format that was asked for, or else the one that the path's extension names. A stream gets the first. */
export function chooseFormat<Format extends string>(
  destination: FileDestination,
  formats: readonly [Format, ...Format[]],
  options: { readonly format?: Format | undefined },
): Format {
  const asked = options.format;
  if (typeof destination !== 'string' && typeof (destination as Partial<typeof destination>)?.write === 'function')
    return asked ?? formats[0];
  if (typeof destination !== 'string' || destination === '' || destination.includes('\0'))
    throw new StatbookError('BAD_VALUE', `A destination is a path or a writable stream, got ${show(destination)}.`);
  const extension = extname(destination).toLowerCase().replace('.ndjson', '.jsonl');
  const format = asked ?? formats.find((candidate) => extension === `.${candidate}`);
  if (format !== undefined) return format;
  const choices = formats.map((name) => `.${name}`).join(', ');
  throw new StatbookError(
    'USAGE',
    `The name ${show(destination)} tells no format. End it in ${choices}, or give ${optionName(options, 'format')}.`,
  );
}
