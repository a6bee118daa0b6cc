import { Merge, Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { MergeDialog } from '../../controls/merge-dialog.js';
import { useUpdate, useWrite } from '../../data/queries.js';
import { hrefOf, visit } from '../../data/route.js';
import { Dialog } from '../../ui/dialog.js';
import type { Named } from '../../ui/subject-link.js';

type Props = Named & { readonly onClose: () => void };

function LabelDialog({ id, label = '', onClose }: Props): ReactNode {
  const [seen] = useState(label);
  const [text, setText] = useState(label);
  const update = useUpdate(id);
  const isStale = label !== seen && !update.isPending;
  return (
    <Dialog
      title="Change the label"
      action={<button className="button primary">{isStale ? 'Replace it' : 'Save'}</button>}
      error={isStale ? new Error(`The label became “${label}” while you were editing.`) : update.error}
      onSubmit={() => update.mutate({ label: text.trim() }, { onSuccess: onClose })}
      onClose={onClose}
    >
      <label className="field">
        Label
        <input placeholder={id} value={text} onChange={({ target }) => setText(target.value)} />
      </label>
      <p className="muted">It is shown in place of the id, which stays as it is. Leave it empty to show the id.</p>
    </Dialog>
  );
}

function DeleteDialog({ id, label, onClose }: Props): ReactNode {
  const erase = useWrite(() => ['delete', { id }, null]);
  return (
    <Dialog
      title={`Delete ${label ?? id}?`}
      action={<button className="button primary danger">Delete for good</button>}
      error={erase.error}
      onSubmit={() => erase.mutate(undefined, { onSuccess: () => visit(hrefOf({ view: 'subjects' })) })}
      onClose={onClose}
    >
      <p className="muted">
        This erases every value of <code>{id}</code>, and its history too. It cannot be undone.
      </p>
    </Dialog>
  );
}

/** It takes the place of the erased subject in the browser's history. */
const showSurvivor = (id: string): void => visit(hrefOf({ view: 'subject', id }), { replace: true });

export function SubjectActions(subject: Named): ReactNode {
  const [asking, setAsking] = useState<'label' | 'merge' | 'delete'>();
  const close = (): void => setAsking(undefined);
  return (
    <>
      <button className="button" onClick={() => setAsking('label')}>
        <Pencil aria-hidden /> Label
      </button>
      <button className="button" onClick={() => setAsking('merge')}>
        <Merge aria-hidden /> Merge into…
      </button>
      <button className="button danger" onClick={() => setAsking('delete')}>
        <Trash2 aria-hidden /> Delete
      </button>
      {asking === 'label' && <LabelDialog {...subject} onClose={close} />}
      {asking === 'merge' && <MergeDialog from={subject} onMerged={showSurvivor} onClose={close} />}
      {asking === 'delete' && <DeleteDialog {...subject} onClose={close} />}
    </>
  );
}
