import { ArrowDownWideNarrow, ArrowUpNarrowWide, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Field } from '@statbook/core/internal/model';
import { Histogram } from '../../charts/histogram.js';
import { FilterBar } from '../../controls/filter-bar.js';
import { Pager } from '../../controls/paging.js';
import { PathPicker } from '../../controls/path-picker.js';
import { PeriodPicker } from '../../controls/period-picker.js';
import { SubjectPicker } from '../../controls/subject-picker.js';
import { type BoardQuery, useBoard, useSummary } from '../../data/queries.js';
import { refine, useRoute } from '../../data/route.js';
import { useBook, useCatalog } from '../../model/book-context.js';
import { fieldTitle, leading, type Measure, withPeriod } from '../../model/catalog.js';
import { filterWords, readFilter } from '../../model/clauses.js';
import { countOf, formatPeriod } from '../../model/format.js';
import { canRead } from '../../model/periods.js';
import { Card } from '../../ui/card.js';
import { PageHeader } from '../../ui/page-header.js';
import { Empty, Loaded } from '../../ui/states.js';
import { BoardList } from './board-list.js';
import { Figures } from './figures.js';

const PAGE_ROWS = 25;
const AROUND_ROWS = 15;
const TIES = [
  ['shared', 'Ties 1, 2, 2, 4'],
  ['dense', 'Ties 1, 2, 2, 3'],
  ['first', 'Ties 1, 2, 3, 4'],
] as const;
const ORDERS = { asc: 'Lowest first', desc: 'Highest first' };
const TIME_ORDERS = { asc: 'Earliest first', desc: 'Latest first' };

function howToJoin({ liveStreak, sources }: Field): string {
  if (liveStreak) return `A streak leaves the board once a whole ${liveStreak.every} is missed.`;
  return `A subject joins a board by writing ${sources.map(fieldTitle).join(' or ') || 'its number'}.`;
}

function Rows({ query }: { query: Omit<BoardQuery, 'limit'> }): ReactNode {
  const { path, id, where } = query;
  // One row more than a page tells whether another page follows.
  const answer = useBoard({ ...query, limit: id === undefined ? PAGE_ROWS + 1 : AROUND_ROWS });
  const { field } = useCatalog().describe(path);
  const advice = where ? 'Loosen the filter, or choose another period.' : howToJoin(field);
  return (
    <Loaded answer={answer} rows={12}>
      {(rows) => (
        <>
          {rows.length === 0 ? (
            <Empty title={id === undefined ? 'Nobody is on this board' : `${id} is not on this board`}>{advice}</Empty>
          ) : (
            <BoardList path={path} rows={rows.slice(0, PAGE_ROWS)} marked={id} showsIds />
          )}
          {id === undefined && <Pager next={rows.length > PAGE_ROWS ? rows[PAGE_ROWS - 1]?.cursor : undefined} />}
        </>
      )}
    </Loaded>
  );
}

function Board({ measure }: { measure: Measure }): ReactNode {
  const [book, route] = [useBook(), useRoute()];
  const { catalog } = book;
  const { title, field, period } = measure;
  const path = withPeriod(measure.path, period);
  const where = readFilter(catalog, route.where);
  const ties = TIES.find(([name]) => name === route.ties)?.[0] ?? 'shared';
  const order = route.order === 'asc' || route.order === 'desc' ? route.order : field.rule === 'min' ? 'asc' : 'desc';
  const summary = useSummary(path, where);

  const pick = (next: Measure): void => {
    const keepsPeriod = canRead(book, next.field, period);
    refine({ path: withPeriod(next.path, keepsPeriod ? period : ''), order: undefined });
  };
  const ranked = summary.data && `${countOf(summary.data.count, 'subject')} ranked`;
  const jump = (
    <div className="actions">
      {route.id !== undefined && (
        <button className="button plain" onClick={() => refine({ id: undefined })}>
          <X aria-hidden /> Back to the top
        </button>
      )}
      <SubjectPicker label="Jump to a subject" onPick={(id) => refine({ id })}>
        {route.id ?? 'Jump to a subject'}
      </SubjectPicker>
    </div>
  );
  return (
    <>
      <PageHeader
        title="Leaderboards"
        note={ranked && where ? `${ranked} where ${filterWords(catalog, where)}` : ranked}
      />
      <div className="toolbar">
        <PathPicker measure={measure} onPick={pick} />
        <PeriodPicker
          fields={[field]}
          period={period}
          onChange={(next) => refine({ path: withPeriod(measure.path, next) })}
        />
        <span className="spacer" />
        <select aria-label="Tie rule" value={ties} onChange={({ target }) => refine({ ties: target.value })}>
          {TIES.map(([name, words]) => (
            <option key={name} value={name}>
              {words}
            </option>
          ))}
        </select>
        <button
          className="button"
          title="Reverse the order"
          onClick={() => refine({ order: order === 'asc' ? 'desc' : 'asc' })}
        >
          {order === 'asc' ? <ArrowUpNarrowWide aria-hidden /> : <ArrowDownWideNarrow aria-hidden />}
          {(field.isTime ? TIME_ORDERS : ORDERS)[order]}
        </button>
        <FilterBar filter={where} />
      </div>
      <div className="with-aside">
        <Card
          title={title}
          note={period !== '' ? formatPeriod(period) : field.liveStreak ? 'now' : 'all time'}
          actions={jump}
        >
          <Rows
            query={{ path, ties, order, where, id: route.id, after: route.id === undefined ? route.after : undefined }}
          />
        </Card>
        <div className="stack sticky">
          {!field.isTime && (
            <Card title="Distribution" note="subjects in each range">
              <Histogram path={path} where={where} />
            </Card>
          )}
          <Card title="Summary">
            <Loaded answer={summary}>{(figures) => <Figures summary={figures} field={field} />}</Loaded>
          </Card>
        </div>
      </div>
    </>
  );
}

export function BoardPage(): ReactNode {
  const [catalog, { path }] = [useCatalog(), useRoute()];
  const measure = path === undefined ? leading(catalog.numbers, 1)[0] : catalog.describe(path);
  if (measure !== undefined) return <Board measure={measure} />;
  return <Empty title="Nothing to rank">Add a counter to the schema, and it gets a board here.</Empty>;
}
