import { type Result, type Schema, StatbookError } from '@statbook/core';
import { findType, type Model } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import type { ApplyOptions, Book, BookEvent, CheckReport, Records, Source, SubjectUpdate } from '../api/records.js';
import { check } from '../read/check.js';
import type { Engine } from '../write/queue/writer.js';
import { apply } from '../write/updates/apply.js';
import { type Access, accessOf, grantAccess } from './parts.js';
import { OpenRecords } from './records.js';

export class OpenBook implements Book {
  readonly #access: Access;
  readonly #engine: Engine;

  constructor(access: Access) {
    this.#access = access;
    this.#engine = access.engine;
    grantAccess(this, access);
  }

  records(type: string): Records {
    // A program with no schema of its own may name a type that another has just added, so its calls do the checking.
    if (this.#engine.declared !== undefined) findType(this.#engine.declared, type);
    return new OpenRecords(this.#access, type);
  }

  async schema(): Promise<Schema> {
    this.#engine.checkOpen();
    return structuredClone((await this.#engine.refresh()).model.schema);
  }

  apply(updates: readonly SubjectUpdate[], options: ApplyOptions = {}): Promise<Result[]> {
    return apply(this.#access, updates, options);
  }

  watch(listener: (event: BookEvent) => void): () => void {
    return this.#engine.watch(listener);
  }

  async backup(path: string): Promise<void> {
    this.#engine.checkOpen();
    if (typeof path !== 'string' || path.trim() === '' || path.includes('\0'))
      throw new StatbookError('USAGE', `"backup" takes the path of the file to write, got ${show(path)}.`);
    return this.#engine.database.backup(path);
  }

  check(): Promise<CheckReport> {
    return check(this.#engine);
  }

  close(): Promise<void> {
    return this.#engine.close();
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }
}

/** The same book, with its writes marked as coming from `source`. Audited ones all go into history. */
export function withSource(book: Book, source: Source, { audited = false }: { audited?: boolean } = {}): Book {
  return new OpenBook({ ...accessOf(book), source, isAudited: audited });
}

/** The same book, but each write is judged, answered and then undone. */
export function withDryRun(book: Book): Book {
  return new OpenBook({ ...accessOf(book), isDryRun: true });
}

export function engineOf(book: Book): Engine {
  return accessOf(book).engine;
}

/** The book's present schema, compiled, as the program that opened it sees it. */
export async function modelOf(book: Book): Promise<Model> {
  const engine = engineOf(book);
  engine.checkOpen();
  return (await engine.refresh()).view;
}
