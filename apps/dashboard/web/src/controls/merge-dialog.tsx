import { type ReactNode, useRef, useState } from 'react';
import { useMerge, useMergePreview } from '../data/queries.js';
import { Dialog } from '../ui/dialog.js';
import { Skeleton } from '../ui/states.js';
import type { Named } from '../ui/subject-link.js';
import { useSettled } from './search-box.js';
import { MergeChanges } from './merge-changes.js';
import { RenameNote } from './rename-note.js';

interface MergeDialogProps {
  /** The subject that goes. */
  readonly from: Named;
  /** Told the id that stays. */
  readonly onMerged: (into: string) => void;
  readonly onClose: () => void;
}

/** Asks for the other id, and offers the merge only once a dry run has shown what it does. */
export function MergeDialog({ from, onMerged, onClose }: MergeDialogProps): ReactNode {
  // Space around a pasted id is a slip, but an id that was chosen is exact.
  const [{ text, into }, setTarget] = useState({ text: '', into: '' });
  const input = useRef<HTMLInputElement>(null);
  const isSettled = useSettled(into) === into;
  const merge = useMerge(from.id);
  const isSent = merge.isPending || merge.isSuccess;
  const { data } = useMergePreview({ from: from.id, into }, into !== '' && isSettled && !isSent);
  const [preview, refusal] = data instanceof Error ? [undefined, data] : [data, undefined];

  const choose = (id: string, typed = id): void => {
    setTarget({ text: typed, into: id });
    merge.reset();
    input.current?.focus();
  };
  const submit = (): void => {
    if (preview === undefined) return;
    // The callbacks of `mutate` are lost if the page hears first that `from` is gone, and takes this dialog away.
    merge.mutateAsync({ into, isRename: preview.isRename }).then(
      () => onMerged(into),
      () => undefined,
    );
  };
  return (
    <Dialog
      title={`Merge ${from.label ?? from.id} into…`}
      className="growing"
      action={
        <button
          className={preview?.isRename ? 'button primary' : 'button primary danger'}
          disabled={!preview || isSent}
        >
          {preview?.isRename ? 'Rename' : 'Merge for good'}
        </button>
      }
      error={refusal ?? merge.error}
      onSubmit={submit}
      onClose={onClose}
    >
      <label className="field">
        Id of the subject that stays
        <input
          ref={input}
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          readOnly={isSent}
          value={text}
          onChange={({ target }) => choose(target.value.trim(), target.value)}
        />
      </label>
      {into === '' && (
        <p className="muted">You will see what changes first. An id that nobody has makes it a rename.</p>
      )}
      {into !== '' && data === undefined && <Skeleton rows={3} />}
      {preview?.isRename === true && <RenameNote from={from.id} into={into} onPick={choose} />}
      {preview?.isRename === false && (
        <MergeChanges from={from.id} into={{ id: into, label: preview.label }} changes={preview.changes} />
      )}
    </Dialog>
  );
}
