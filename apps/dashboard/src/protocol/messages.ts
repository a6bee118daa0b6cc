// The messages that the server sends to the page.
import type { Change, Schema, StatbookError, Value } from '@statbook/core';
import type { BoardRowWith } from '@statbook/store';
import type { RecentChange } from '@statbook/store/internal';

export interface ErrorBody {
  readonly error: Pick<StatbookError, 'code' | 'message' | 'path' | 'id' | 'limit' | 'actual' | 'retryAt'>;
}

/** What the page must know before it can draw anything. */
export interface AboutResponse {
  /** The book's path or URL, with no password. */
  readonly name: string;
  readonly readOnly: boolean;
  readonly nowMs: number;
  readonly schema: Schema;
}

/** A row of a board with its further columns, in which null is unwritten. */
export type PageBoardRow = BoardRowWith<Readonly<Record<string, Value | null>>>;

export interface MergePreview {
  /** Whether `into` does not exist, so that nothing is folded. */
  readonly isRename: boolean;
  /** That of `into`. */
  readonly label?: string | undefined;
  readonly changes: readonly Change[];
}

export interface LiveActivity extends RecentChange {
  readonly type: string;
  readonly isErased?: boolean;
}

/** What happened since the last update. However busy the book is, the page is sent only this much. */
export interface LiveUpdate {
  /** `everything` after a schema change, a gap or many erasures; `unknown` while the book cannot be read. */
  readonly changed: 'values' | 'everything' | 'unknown';
  /** The last few changes of each record type, and its erasures, newest first. */
  readonly activity: readonly LiveActivity[];
}
