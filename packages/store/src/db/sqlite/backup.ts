import { existsSync, realpathSync, statSync } from 'node:fs';
import { open, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { renameDurably } from '../../system/rename-durably.js';
import { isFileOfOpenBook } from './book-file.js';
import { clearFeed } from './clear-feed.js';
import type { StatementRunner } from './connection.js';
import { isOutOfSpace } from './errors.js';

const OWNER_WRITES = 0o200;

function checkDestination(path: string): void {
  const refuse = (code: 'USAGE' | 'NOT_FOUND', fault: string): never => {
    throw new StatbookError(code, `Cannot back up to ${show(path)}: ${fault}.`);
  };
  if (!existsSync(dirname(path))) refuse('NOT_FOUND', 'its folder does not exist');
  if (isFileOfOpenBook(path)) refuse('USAGE', 'that is the book itself, or another that is open. Choose another name');
  if (!existsSync(path)) return;
  if (!statSync(path).isFile()) refuse('USAGE', 'it is not a file. Name the file to write');
  // SQLite would replay the other database's log into the backup.
  if ((statSync(`${path}-wal`, { throwIfNoEntry: false })?.size ?? 0) > 0)
    refuse('USAGE', 'a database of that name is in use, or was not closed. Choose another name');
}

/** The feed and the place of the sweep may still name a subject that has been deleted. */
async function finishCopy(copy: StatementRunner): Promise<void> {
  const run = async <Row>(sql: string): Promise<Row[]> => copy.run<Row>({ sql, parameters: [] });
  // A copy that fails is thrown away, and one that succeeds is synced as a whole.
  for (const setting of ['journal_mode = memory', 'synchronous = off', 'secure_delete = on'])
    await run(`pragma ${setting}`);
  await run('begin');
  await clearFeed(copy);
  await run(`update _book set sweep_place = json_remove(sweep_place, '$.after')`);
  await run('commit');
  // Most of a small, busy book is its feed.
  const hollow = await run(
    'select 1 from pragma_freelist_count, pragma_page_count where freelist_count * 4 > page_count',
  );
  if (hollow.length > 0) await run('vacuum');
}

/** Where the slow steps of a backup run. */
export interface BackupSteps {
  readonly vacuumInto: (path: string) => Promise<unknown>;
  readonly withCopy: (path: string, work: (copy: StatementRunner) => Promise<void>) => Promise<void>;
}

/**
 * Copies under a temporary name, then renames, so that the destination is always a whole book.
 * `VACUUM INTO` makes the copy: SQLite's backup API starts again at each write, and can succeed without leaving a file.
 */
export async function writeBackup(
  destination: string,
  bookPath: string | undefined,
  { vacuumInto, withCopy }: BackupSteps,
): Promise<void> {
  checkDestination(destination);
  const path = existsSync(destination) ? realpathSync(destination) : resolve(destination);
  const temporary = `${path}.${crypto.randomUUID()}.tmp`;
  try {
    // SQLite fills an empty file, which keeps its mode. So the copy is no more open to others than the book is.
    await writeFile(temporary, '', {
      flag: 'wx',
      mode: bookPath === undefined ? undefined : statSync(bookPath).mode | OWNER_WRITES,
    });
    await vacuumInto(temporary);
    await withCopy(temporary, finishCopy);
    const copy = await open(temporary, 'r+');
    await copy.sync().finally(() => copy.close());
    await renameDurably(temporary, path);
  } catch (cause) {
    await Promise.all([temporary, `${temporary}-journal`].map((left) => rm(left, { force: true })));
    const code = cause instanceof StatbookError ? cause.code : 'STORAGE';
    const isFull = [cause, (cause as Error).cause].some(isOutOfSpace);
    const fault = isFull
      ? 'there is no room for it. Check the disk and any file-size limit.'
      : (cause as Error).message;
    throw new StatbookError(code, `No backup was written to ${show(destination)}: ${fault}`, { cause });
  }
}
