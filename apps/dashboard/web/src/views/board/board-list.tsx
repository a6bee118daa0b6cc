import type { ReactNode } from 'react';
import type { BoardRow } from '@statbook/store';
import { useCatalog } from '../../model/book-context.js';
import { Amount } from '../../ui/amount.js';
import { SubjectLink } from '../../ui/subject-link.js';
import { Rank } from './rank.js';

interface BoardListProps {
  readonly path: string;
  readonly rows: readonly BoardRow[];
  readonly showsIds?: boolean;
  /** The subject to pick out. */
  readonly marked?: string | undefined;
}

export function BoardList({ path, rows, showsIds = false, marked }: BoardListProps): ReactNode {
  const { field, title } = useCatalog().describe(path);
  const largest = Math.max(...rows.map(({ value }) => Math.abs(value))) || 1;
  // Times have no zero to measure a bar from.
  const fillOf = (value: number): number => (field.isTime ? 0 : Math.abs(value) / largest);
  return (
    <ol className="bars" aria-label={`Board of ${title}`}>
      {rows.map(({ rank, id, label, value }) => (
        <li key={id} aria-current={id === marked || undefined}>
          <Rank rank={rank} last={rows.at(-1)?.rank} />
          <span className="bar" style={{ '--fill': fillOf(value) }}>
            <SubjectLink id={id} label={label} showsId={showsIds} />
          </span>
          <Amount value={value} field={field} />
        </li>
      ))}
    </ol>
  );
}
