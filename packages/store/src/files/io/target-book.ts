import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { StatbookError } from '@statbook/core';
import type { Book } from '../../api/book.js';
import { partsOf } from '../../book/book.js';
import { open } from '../../book/open.js';
import { IN_MEMORY, isPostgres } from '../../db/target.js';
import { optionName } from '../options/option-names.js';
import type { ImportOptions } from '../options/types.js';
import type { TempDir } from './temp-dir.js';

/** The book that a file is read into. One that does not exist yet is made only when there is something to write. */
export interface TargetBook {
  readonly existing: Book | undefined;
  openToWrite(): Promise<Book>;
}

interface TargetOptions {
  readonly mayCreate: boolean;
  readonly options: Pick<ImportOptions, 'dryRun' | 'infer'>;
  readonly tempDir: TempDir;
}

async function openExisting(target: string, { mayCreate, options }: TargetOptions): Promise<Book | undefined> {
  try {
    return await open(target);
  } catch (error) {
    if (!(error instanceof StatbookError) || error.code !== 'NOT_FOUND') throw error;
    if (mayCreate) return undefined;
    throw new StatbookError(
      'NOT_FOUND',
      `${error.message} Or make it from the file, with ${optionName(options, 'infer')}.`,
      { cause: error },
    );
  }
}

/** Runs work on an open book, or on one that it opens and closes. Work that fails leaves no new, empty file behind. */
export async function withTargetBook<T>(
  target: Book | string,
  targetOptions: TargetOptions,
  work: (book: TargetBook) => Promise<T>,
): Promise<T> {
  if (typeof target === 'object' && target !== null) {
    // Refuses what is not an open book, before any file is read.
    partsOf(target);
    return work({ existing: target, openToWrite: () => Promise.resolve(target) });
  }
  const existing = await openExisting(target, targetOptions);
  const { dryRun = false } = targetOptions.options;
  let book = existing;
  let isNewFile = false;
  const create = async (): Promise<Book> => {
    isNewFile = !dryRun && target !== IN_MEMORY && !isPostgres(target) && !existsSync(target);
    return open(dryRun ? await targetOptions.tempDir.newPath() : target, { schema: { records: {} } });
  };
  try {
    return await work({ existing, openToWrite: async () => (book ??= await create()) });
  } catch (error) {
    // Another process may have taken the new book for its own in the meantime.
    const schema = isNewFile ? await book?.schema().catch(() => undefined) : undefined;
    await book?.close();
    if (schema !== undefined && Object.keys(schema.records).length === 0 && !existsSync(`${target}-wal`))
      await rm(target, { force: true });
    throw error;
  } finally {
    await book?.close();
  }
}
