import { ArrowDownWideNarrow, ArrowUpNarrowWide, Columns3, X } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { Histogram } from '../../charts/histogram.js';
import { ColumnsForm } from '../../controls/columns-form.js';
import { FilterBar } from '../../controls/filter-bar.js';
import { readOffset } from '../../controls/numbered-pager.js';
import { PathPicker } from '../../controls/path-picker.js';
import { PeriodPicker } from '../../controls/period-picker.js';
import { SubjectPicker } from '../../controls/subject-picker.js';
import { useSummary } from '../../data/queries.js';
import { refine, useRoute } from '../../data/route.js';
import { useBook, useCatalog } from '../../model/book-context.js';
import { leading, type Measure, withPeriod } from '../../model/catalog.js';
import { filterWords, readFilter } from '../../model/clauses.js';
import { readColumns } from '../../model/columns.js';
import { countOf, formatPeriod } from '../../model/format.js';
import { canRead } from '../../model/periods.js';
import { Card } from '../../ui/card.js';
import { PageHeader } from '../../ui/page-header.js';
import { Empty, Loaded } from '../../ui/states.js';
import { BoardRows } from './board-rows.js';
import { Figures } from './figures.js';

const TIES = [
  ['shared', 'Ties 1, 2, 2, 4'],
  ['dense', 'Ties 1, 2, 2, 3'],
  ['first', 'Ties 1, 2, 3, 4'],
] as const;
const ORDERS = { asc: 'Lowest first', desc: 'Highest first' };
const TIME_ORDERS = { asc: 'Earliest first', desc: 'Latest first' };

function Board({ measure }: { measure: Measure }): ReactNode {
  const [book, route] = [useBook(), useRoute()];
  const { catalog } = book;
  const { title, field, period } = measure;
  const path = withPeriod(measure.path, period);
  const where = readFilter(catalog, route.where);
  const ties = TIES.find(([name]) => name === route.ties)?.[0] ?? 'shared';
  const order = route.order === 'asc' || route.order === 'desc' ? route.order : field.rule === 'min' ? 'asc' : 'desc';
  const columns = readColumns(catalog, route.with).filter((column) => column !== path);
  const query = { path, ties, order, where, id: route.id, with: columns } as const;
  const summary = useSummary(path, where);
  const [isChoosing, setChoosing] = useState(false);
  const chooser = useRef<HTMLButtonElement>(null);

  const pick = (next: Measure): void => {
    const keepsPeriod = canRead(book, next.field, period);
    refine({ path: withPeriod(next.path, keepsPeriod ? period : ''), order: undefined });
  };
  const stopChoosing = (): void => {
    setChoosing(false);
    chooser.current?.focus();
  };
  const ranked = summary.data && `${countOf(summary.data.count, 'subject')} ranked`;
  const actions = (
    <div className="actions">
      {route.id !== undefined && (
        <button className="button plain" onClick={() => refine({ id: undefined })}>
          <X aria-hidden /> Back to the top
        </button>
      )}
      <SubjectPicker label="Jump to a subject" onPick={(id) => refine({ id })}>
        {route.id ?? 'Jump to a subject'}
      </SubjectPicker>
      <button ref={chooser} className="button" aria-expanded={isChoosing} onClick={() => setChoosing(!isChoosing)}>
        <Columns3 aria-hidden /> Columns
      </button>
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
          actions={actions}
        >
          {isChoosing && (
            <div className="card-body">
              <ColumnsForm columns={columns} fixed={measure} onClose={stopChoosing} />
            </div>
          )}
          <BoardRows
            key={JSON.stringify(query)}
            query={query}
            offset={readOffset(route.offset)}
            total={summary.data?.count}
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
