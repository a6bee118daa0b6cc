import { findType, type RecordType } from '@statbook/core/internal/model';
import { type Book, open, type OpenOptions, type Records } from '@statbook/store';
import { modelOf } from '@statbook/store/internal';
import type { Session } from './session.js';

/** Opens the book of `--db`, and closes it when the command ends. */
export async function openBook(session: Session, options?: OpenOptions): Promise<Book> {
  const book = await open(session.target, options);
  session.defer(() => book.close());
  return book;
}

export interface OpenType {
  readonly book: Book;
  readonly records: Records;
  /** The compiled definition, which says what a path is. */
  readonly recordType: RecordType;
}

/** Opens the book at one of its record types. */
export async function openType(session: Session, type: string): Promise<OpenType> {
  const book = await openBook(session);
  return { book, recordType: findType(await modelOf(book), type), records: book.records(type) };
}
