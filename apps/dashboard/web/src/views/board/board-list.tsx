import type { ReactNode } from 'react';
import type { BoardRow } from '@statbook/store';
import { useCatalog } from '../../model/book-context.js';
import { formatNumber } from '../../model/format.js';
import { Amount } from '../../ui/amount.js';
import { SubjectLink } from '../../ui/subject-link.js';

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
  const digits = formatNumber(rows.at(-1)?.rank ?? 0).length;
  return (
    <ol className="bars" aria-label={`Board of ${title}`}>
      {rows.map(({ rank, id, label, value }) => (
        <li key={id} aria-current={id === marked || undefined}>
          <span className="rank" data-rank={rank} style={{ width: `${digits}ch` }}>
            {formatNumber(rank)}
          </span>
          <span className="bar" style={{ '--fill': fillOf(value) }}>
            <SubjectLink id={id} label={label} showsId={showsIds} />
          </span>
          <Amount value={value} field={field} />
        </li>
      ))}
    </ol>
  );
}
