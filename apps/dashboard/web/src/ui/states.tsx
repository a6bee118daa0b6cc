import { CircleAlert, Inbox } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Answer } from '../data/queries.js';

export function Skeleton({ rows = 1 }: { rows?: number }): ReactNode {
  return (
    <span className="skeleton" role="status" aria-label="Loading">
      {Array.from({ length: rows }, (_, row) => (
        <span key={row} />
      ))}
    </span>
  );
}

/** Nothing to show, and what to do about it. */
export function Empty({ title, children }: { title: string; children?: ReactNode }): ReactNode {
  return (
    <div className="empty">
      <Inbox aria-hidden />
      <strong>{title}</strong>
      <div>{children}</div>
    </div>
  );
}

export function Problem({ children, id }: { children: ReactNode; id?: string }): ReactNode {
  return (
    <div className="problem" role="alert" id={id}>
      <CircleAlert aria-hidden />
      <div>{children}</div>
    </div>
  );
}

interface LoadedProps<Data> {
  readonly answer: Answer<Data>;
  /** How many rows to sketch while waiting. */
  readonly rows?: number;
  /** What to show until then, in place of the sketch. */
  readonly early?: Data | undefined;
  readonly children: (data: Data) => ReactNode;
}

/** An answer that has come. One that was read before stays on screen if reading it again fails. */
export function Loaded<Data>({ answer, rows = 5, early, children }: LoadedProps<Data>): ReactNode {
  const data = answer.data ?? early;
  if (data !== undefined) return children(data);
  return (
    <div className="card-body">
      {answer.error === null ? (
        <Skeleton rows={rows} />
      ) : (
        <Problem>
          {answer.error.message}{' '}
          <button className="text-button" onClick={() => void answer.refetch()}>
            Try again
          </button>
        </Problem>
      )}
    </div>
  );
}
