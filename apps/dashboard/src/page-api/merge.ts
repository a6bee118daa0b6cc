import { type Result, StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import type { Book, MergeOptions } from '@statbook/store';
import { withDryRun } from '@statbook/store/internal';
import type { MergePreview } from '../protocol/messages.js';

/** What a merge would do, or the refusal that it would meet. */
export async function previewMerge(book: Book, type: string, ids: MergeOptions): Promise<MergePreview> {
  const { changes } = await withDryRun(book).records(type).merge(ids);
  const [into] = await book.records(type).list({ among: [ids.into] });
  // A rename would list every value, and changes none.
  return into === undefined ? { isRename: true, changes: [] } : { isRename: false, label: into.label, changes };
}

/** Merges, unless `into` has come or gone since the preview. A rename can be taken back, but a merge cannot. */
export async function mergeAsPreviewed(
  book: Book,
  type: string,
  ids: MergeOptions,
  isRename: boolean,
): Promise<Result> {
  const records = book.records(type);
  if ((await records.has(ids.into)) === isRename) {
    const message = `${show(ids.into)} ${isRename ? 'was created' : 'was erased'} after the preview, so nothing was done. Check the new preview.`;
    throw new StatbookError('CONDITION_FAILED', message, { id: ids.into });
  }
  return records.merge(ids);
}
