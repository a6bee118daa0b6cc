import { type ReactNode, useEffect, useId, useRef } from 'react';
import { Problem } from './states.js';

interface DialogProps {
  readonly title: string;
  readonly className?: string;
  /** The button that goes ahead. */
  readonly action: ReactNode;
  readonly error: Error | null;
  readonly onSubmit: () => void;
  readonly onClose: () => void;
  readonly children: ReactNode;
}

/** A question that must be answered first. It is open for as long as it is drawn. */
export function Dialog({ title, className, action, error, onSubmit, onClose, children }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} className={className} aria-labelledby={titleId} onClose={onClose}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          onSubmit();
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
        {error !== null && <Problem>{error.message}</Problem>}
        <div className="actions">
          <button type="button" className="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          {action}
        </div>
      </form>
    </dialog>
  );
}
