import * as store from '@statbook/store';
import type { Book, OpenOptions } from '@statbook/store';
import type { Session } from './session.js';

// The store declares its interface ahead of `open` itself.
const { open } = store as unknown as { open: (target: string, options?: OpenOptions) => Promise<Book> };

/** Opens the book of `--db`, and closes it when the command ends. */
export async function openBook(session: Session, options?: OpenOptions): Promise<Book> {
  const book = await open(session.target, options);
  session.defer(() => book.close());
  return book;
}
