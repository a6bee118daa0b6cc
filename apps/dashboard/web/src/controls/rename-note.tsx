import type { ReactNode } from 'react';
import { useSubjects } from '../data/queries.js';
import { useCatalog } from '../model/book-context.js';

const MAX_OFFERED = 4;

interface RenameNoteProps {
  readonly from: string;
  readonly into: string;
  readonly onPick: (id: string) => void;
}

/** Says that a merge is only a rename. The text may be a label or half an id, so it offers the subjects that hold it. */
export function RenameNote({ from, into, onPick }: RenameNoteProps): ReactNode {
  const { data = [], isPlaceholderData } = useSubjects({ search: into, limit: MAX_OFFERED + 1 });
  const others = isPlaceholderData ? [] : data.filter(({ id }) => id !== from).slice(0, MAX_OFFERED);
  return (
    <>
      <p role="status">
        No {useCatalog().name} has the id <code>{into}</code>, so <b>this is a rename</b>. The values, label and history
        of <code>{from}</code> move to it as they are.
      </p>
      {others.length > 0 && (
        <div className="toolbar" role="group" aria-label="Did you mean">
          <span className="muted">Did you mean</span>
          {others.map(({ id, label }) => (
            <button key={id} type="button" className="button" onClick={() => onPick(id)}>
              <span className="clip">
                <bdi>{label ?? id}</bdi>
                {label !== undefined && <code className="muted"> {id}</code>}
              </span>
            </button>
          ))}
        </div>
      )}
    </>
  );
}
