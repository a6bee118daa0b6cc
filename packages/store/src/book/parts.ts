import { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import type { Book } from '../api/records.js';
import type { Engine } from '../write/queue/writer.js';
import type { Author } from '../write/transaction/request.js';

/** An open book as one caller uses it. */
export interface Access extends Author {
  readonly engine: Engine;
  /** Whether writes are judged and answered, but then undone. */
  readonly isDryRun: boolean;
}

// Kept beside the book and not on it, so that none of this becomes part of the public surface.
const accesses = new WeakMap<object, Access>();

export function grantAccess(book: Book, access: Access): void {
  accesses.set(book, access);
}

export function accessOf(book: Book): Access {
  const access = accesses.get(book);
  if (access !== undefined) return access;
  const hint = (book as unknown) instanceof Promise ? ' Did you forget to await it?' : '';
  throw new StatbookError('USAGE', `Wanted a book that open() gave, got ${show(book)}.${hint}`);
}
