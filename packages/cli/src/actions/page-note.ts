import type { FindOptions } from '@statbook/store';
import { safe } from '../output/safe-text.js';
import type { Session } from '../session/session.js';
import { quoteWord } from '../shell/words.js';

/** After a page of subjects in the order of their ids: says that it is empty, or how to get the next. */
export function notePage(session: Session, ids: readonly string[], { limit, after }: FindOptions): void {
  const last = ids.at(-1);
  if (last === undefined) {
    if (limit !== 0) session.note(after === undefined ? 'Nobody matches.' : 'Nobody else matches.');
  } else if (ids.length === limit) {
    // The word is for pasting, so no full stop follows it. An id that is printed with escapes would paste as another.
    const word = safe(last) === last ? quoteWord(last) : 'with the last id, as --json gives it.';
    session.note(`For any more, raise --limit or pass --after ${word}`);
  }
}
