import { existsSync, realpathSync } from 'node:fs';
import { stat, writeFile } from 'node:fs/promises';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, LIMITS, messageOf } from '@statbook/core/internal/validation';
import { badFile, pastLimit } from './faults.js';
import { SourceFile } from './source-file.js';
import { toStatbookError } from './system-error.js';
import type { TempDir } from './temp-dir.js';

export const GZIP_SIGNATURE = '\x1f\x8b';
export const SQLITE_SIGNATURE = 'SQLite format 3\0';

/** The byte of a SQLite file that is 2 if it uses a write-ahead log. */
const WRITE_VERSION_OFFSET = 18;
const UNPACKED_CHUNK_BYTES = 1024 * 1024;

async function* withinLimit({ name, signal }: SourceFile, chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of chunks) {
    signal?.throwIfAborted();
    if ((size += chunk.length) > LIMITS.unzippedBytes)
      throw pastLimit(
        name,
        LIMITS.unzippedBytes,
        'bytes in an unpacked gzip file',
        'Unpack it first, or pipe it in through gunzip.',
      );
    yield chunk;
  }
}

async function gunzip(file: SourceFile, path: string): Promise<void> {
  // Its errors reach the reader. Awaited itself, it could report being stopped before the limit that stopped it.
  const chunks = pipeline(file.chunks(), createGunzip({ chunkSize: UNPACKED_CHUNK_BYTES }), () => undefined);
  try {
    await writeFile(path, withinLimit(file, chunks));
  } catch (error) {
    if (!codeOf(error).startsWith('Z_')) throw error;
    throw badFile(file.name, `its gzip is damaged or cut short: ${messageOf(error)}.`, error);
  }
}

/** Even a reader makes SQLite put a log beside such a file, and leave it there. */
function isAtRestWithLog({ path }: SourceFile, head: string): boolean {
  const usesLog = head.startsWith(SQLITE_SIGNATURE) && head.charCodeAt(WRITE_VERSION_OFFSET) === 2;
  return usesLog && !existsSync(`${realpathSync(path)}-wal`);
}

/** The file itself, or a temporary one in its place: what a gzip holds, or a copy of a database that reading would disturb. */
export async function unpack(file: SourceFile, tempDir: TempDir): Promise<SourceFile> {
  const head = (await file.head()).toString('latin1', 0, WRITE_VERSION_OFFSET + 1);
  const isGzip = head.startsWith(GZIP_SIGNATURE);
  if (!isGzip && !isAtRestWithLog(file, head)) return file;
  const path = await tempDir.newPath();
  await (isGzip ? gunzip(file, path) : writeFile(path, file.chunks())).catch((error: unknown) => {
    throw toStatbookError(error, 'write', `a temporary copy of ${file.name}`);
  });
  return new SourceFile(file.name, path, (await stat(path)).size, file.signal);
}
