import type { ReactNode } from 'react';
import type { PageBoardRow } from '../../../../src/protocol/messages.js';
import { useRoute } from '../../data/route.js';
import { useCatalog } from '../../model/book-context.js';
import { writeColumns } from '../../model/columns.js';
import { formatPathTitle } from '../../model/format.js';
import { Amount } from '../../ui/amount.js';
import { Link } from '../../ui/link.js';
import { SubjectLink } from '../../ui/subject-link.js';
import { Table } from '../../ui/table.js';
import { Rank } from './rank.js';

interface BoardTableProps {
  readonly path: string;
  readonly columns: readonly string[];
  readonly rows: readonly PageBoardRow[];
  /** The subject to pick out. */
  readonly marked: string | undefined;
}

/** A board with further columns. The heading of a number ranks by it, and the ranked one takes its place. */
export function BoardTable({ path, columns, rows, marked }: BoardTableProps): ReactNode {
  const [catalog, route] = [useCatalog(), useRoute()];
  const { field, title } = catalog.describe(path);
  const measures = columns.map((column) => [column, catalog.describe(column)] as const);

  const rankBy = (column: string): ReactNode => {
    const swapped = writeColumns(columns.map((each) => (each === column ? path : each)));
    const to = { ...route, path: column, with: swapped, order: undefined, offset: undefined };
    return (
      <Link to={to} title={`Rank by ${column}`}>
        {formatPathTitle(catalog, column)}
      </Link>
    );
  };
  return (
    <Table label={`Board of ${title}`} className="list board">
      <thead>
        <tr>
          <th scope="col">Subject</th>
          <th scope="col" className="number ranked">
            {formatPathTitle(catalog, path)}
          </th>
          {measures.map(([column, { isFlag }]) => (
            <th key={column} scope="col" className="number">
              {isFlag ? formatPathTitle(catalog, column) : rankBy(column)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(({ rank, id, label, value, values }) => (
          <tr key={id} aria-current={id === marked || undefined}>
            <th scope="row">
              <div className="placed">
                <Rank rank={rank} last={rows.at(-1)?.rank} />
                <SubjectLink id={id} label={label} showsId />
              </div>
            </th>
            <td className="number ranked">
              <Amount value={value} field={field} />
            </td>
            {measures.map(([column, measure]) => (
              <td key={column} className="number">
                <Amount value={values[column] ?? null} field={measure.field} />
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </Table>
  );
}
