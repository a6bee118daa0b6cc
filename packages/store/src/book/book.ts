import { type Result, type Schema, StatbookError } from '@statbook/core';
import { findType } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import type { ApplyOptions, Book, CheckReport, CompactOptions, CompactReport, SubjectUpdate } from '../api/book.js';
import type { Records } from '../api/records.js';
import type { Listener } from '../feed/watcher.js';
import { check } from '../read/check.js';
import { compact } from '../write/bulk/compact.js';
import { prepareApply } from '../write/updates/apply.js';
import type { BookParts } from './parts.js';
import { OpenRecords } from './records.js';

// Kept beside the book and not on it, so that none of this becomes part of the public surface.
const partsByBook = new WeakMap<object, BookParts>();

export function partsOf(book: Book): BookParts {
  const parts = partsByBook.get(book);
  if (parts !== undefined) return parts;
  const hint = (book as unknown) instanceof Promise ? ' Did you forget to await it?' : '';
  throw new StatbookError('USAGE', `Wanted a book that open() gave, got ${show(book)}.${hint}`);
}

export class OpenBook implements Book {
  readonly #parts: BookParts;

  constructor(parts: BookParts) {
    this.#parts = parts;
    partsByBook.set(this, parts);
  }

  records(type: string): Records {
    const { declared } = this.#parts.catalogs.current;
    // A program with no schema of its own may name a type that another has just added, so its calls do the checking.
    if (declared !== undefined) findType(declared, type);
    return new OpenRecords(this.#parts, type);
  }

  async schema(): Promise<Schema> {
    return structuredClone((await this.#parts.reader.catalog()).model.schema);
  }

  apply(updates: readonly SubjectUpdate[], options: ApplyOptions = {}): Promise<Result[]> {
    const { writer, caller } = this.#parts;
    return writer.enqueue((catalog) => prepareApply(catalog, caller, updates, options), caller.isDryRun);
  }

  watch(listener: Listener): () => void {
    const { reader, watchers, writer } = this.#parts;
    reader.checkOpen();
    if (typeof listener !== 'function')
      throw new StatbookError('BAD_VALUE', `"watch" takes a function, got ${show(listener)}.`);
    const { started, stop } = watchers.add(listener);
    // Otherwise it could miss this program's own next write.
    writer.pauseUntil(started);
    return stop;
  }

  async backup(path: string): Promise<void> {
    this.#parts.reader.checkOpen();
    if (typeof path !== 'string' || path.trim() === '' || path.includes('\0'))
      throw new StatbookError('USAGE', `"backup" takes the path of the file to write, got ${show(path)}.`);
    return this.#parts.database.backup(path);
  }

  async check(): Promise<CheckReport> {
    this.#parts.reader.checkOpen();
    return check(this.#parts.database, this.#parts.nowMs);
  }

  compact(options: CompactOptions = {}): Promise<CompactReport> {
    return compact(this.#parts.writer, this.#parts.catalogs.current, options);
  }

  close(): Promise<void> {
    return this.#parts.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}
