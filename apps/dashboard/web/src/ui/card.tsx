import { type ReactNode, useId } from 'react';

interface CardProps {
  readonly title: ReactNode;
  /** Quiet text beside the title. */
  readonly note?: ReactNode;
  readonly actions?: ReactNode;
  readonly children: ReactNode;
}

export function Card({ title, note, actions, children }: CardProps): ReactNode {
  const titleId = useId();
  return (
    <section className="card" aria-labelledby={titleId}>
      <header>
        <div className="card-title">
          <h2 id={titleId}>{title}</h2>
          {note && <span className="muted">{note}</span>}
        </div>
        {actions}
      </header>
      {children}
    </section>
  );
}
