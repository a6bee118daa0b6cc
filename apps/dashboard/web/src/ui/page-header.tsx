import { type ReactNode, useEffect } from 'react';
import { useBook } from '../model/book-context.js';

interface PageHeaderProps {
  readonly title: string;
  readonly note?: ReactNode;
  readonly icon?: ReactNode;
  /** Actions. */
  readonly children?: ReactNode;
}

export function PageHeader({ title, note, icon, children }: PageHeaderProps): ReactNode {
  const { name } = useBook().info;
  useEffect(() => {
    document.title = `${title} · ${name} · Statbook`;
  }, [title, name]);
  return (
    <header className="page-header">
      {icon}
      <div className="page-title">
        <h1>
          <bdi>{title}</bdi>
        </h1>
        <p className="muted">{note ?? '\u00a0'}</p>
      </div>
      {children && <div className="actions">{children}</div>}
    </header>
  );
}
