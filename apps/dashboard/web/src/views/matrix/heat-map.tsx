import { ArrowDown } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import type { Value } from '@statbook/core';
import { type Field, type Group, ROLL_UP } from '@statbook/core/internal/model';
import type { GroupTotals } from '@statbook/store/internal';
import { useFirst } from '../../controls/paging.js';
import { matches } from '../../controls/picker.js';
import { useCatalog } from '../../model/book-context.js';
import { fieldsOf, fieldTitle } from '../../model/catalog.js';
import { countOf, totalWord } from '../../model/format.js';
import { Empty } from '../../ui/states.js';
import { Table } from '../../ui/table.js';

const FIRST_ROWS = 50;

export interface HeatCell {
  readonly field: Field;
  /** An activity, or `ROLL_UP`. */
  readonly member: string;
  readonly value: Value | null;
}

interface HeatMapProps {
  readonly group: Group;
  readonly totals: GroupTotals;
  readonly isOneSubject: boolean;
  /** The columns. Default: every property. */
  readonly fields?: readonly Field[];
  readonly search: string;
  /** The property to sort by, best first. */
  readonly sort: string | undefined;
  readonly onSort: (property: string | undefined) => void;
  readonly cell: (cell: HeatCell) => ReactNode;
  /** What to show in a row of its own beneath one activity. */
  readonly inset?: { readonly member: string; readonly content: ReactNode } | undefined;
}

type Row = GroupTotals['members'][number];

/** How strongly each value of a column is tinted, from 0 to 1. The best is always the strongest. */
function heatScale(rows: readonly Row[], column: number, field: Field): (value: number) => number {
  const values = rows.flatMap(({ totals }) => totals[column]?.value ?? []);
  const [low, high] = [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
  if (low === high) return (value) => (value === 0 ? 0 : 0.5);
  return (value) => 0.08 + (0.92 * (field.rule === 'min' ? high - value : value - low)) / (high - low);
}

function sortRows(rows: readonly Row[], column: number, isLowestBest: boolean): Row[] {
  const score = ({ totals }: Row): number => {
    const value = totals[column]?.value;
    return value === undefined ? Number.MAX_VALUE : isLowestBest ? value : -value;
  };
  return rows.toSorted((left, right) => score(left) - score(right));
}

/** Activities by properties, with each property's roll-up on top. Each column is tinted on its own scale. */
export function HeatMap(props: HeatMapProps): ReactNode {
  const { group, totals, isOneSubject, fields = fieldsOf(group), search, sort, onSort, cell, inset } = props;
  const catalog = useCatalog();
  const columns = fields.map((field) => {
    const index = fieldsOf(group).indexOf(field);
    return { field, index, heat: heatScale(totals.members, index, field) };
  });
  const sorted = columns.find(({ field }) => field.name === sort);
  const found = totals.members.filter(({ name }) => matches(search, name, catalog.memberTitle(group, name)));
  const [rows, footer] = useFirst(
    sorted ? sortRows(found, sorted.index, sorted.field.rule === 'min') : found,
    FIRST_ROWS,
  );

  const drawRow = ({ name: member, totals: held }: Row, title: string): ReactNode => (
    <Fragment key={member}>
      <tr className={member === ROLL_UP ? 'roll-up' : undefined}>
        <th scope="row" title={title}>
          <bdi className="clip">{title}</bdi>
          {!isOneSubject && held.some(Boolean) && (
            <small className="clip muted">
              {countOf(Math.max(...held.map((total) => total?.count ?? 0)), 'subject')}
            </small>
          )}
        </th>
        {columns.map(({ field, index, heat }) => {
          const amount = held[index]?.value ?? null;
          const isFlag = isOneSubject && field.isFlag && member !== ROLL_UP;
          return (
            <td key={field.name} style={{ '--fill': amount === null || member === ROLL_UP ? 0 : heat(amount) }}>
              {cell({ field, member, value: isFlag && amount !== null ? amount !== 0 : amount })}
            </td>
          );
        })}
      </tr>
      {inset?.member === member && (
        <tr className="inset">
          <td colSpan={columns.length + 1}>{inset.content}</td>
        </tr>
      )}
    </Fragment>
  );

  if (found.length === 0 && inset === undefined) {
    const advice = search === '' ? 'An activity shows here once a value is written for it.' : 'Try fewer letters.';
    return <Empty title="No activities">{advice}</Empty>;
  }
  return (
    <>
      <Table label={`${catalog.groupTitle(group)}: activities by properties`} className="heat-map">
        <thead>
          <tr>
            <th scope="col">Activity</th>
            {columns.map(({ field }) => (
              <th
                key={field.name}
                scope="col"
                aria-sort={field.name !== sort ? undefined : field.rule === 'min' ? 'ascending' : 'descending'}
              >
                <button
                  title="Sort by this, best first"
                  onClick={() => onSort(field.name === sort ? undefined : field.name)}
                >
                  <span>
                    {field.name === sort && <ArrowDown aria-hidden />} <bdi>{fieldTitle(field)}</bdi>
                  </span>
                  {!isOneSubject && <small>{totalWord(field)}</small>}
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {drawRow({ name: ROLL_UP, totals: totals.overall }, 'All activities')}
          {rows.map((row) => drawRow(row, catalog.memberTitle(group, row.name)))}
        </tbody>
      </Table>
      {footer}
    </>
  );
}
