import type { ReactNode } from 'react';
import type { PeriodUnit } from '@statbook/core';
import { Chart } from '../../charts/chart.js';
import { Histogram } from '../../charts/histogram.js';
import { Sparkline } from '../../charts/sparkline.js';
import { UNIT_TITLES } from '../../controls/period-picker.js';
import { Segmented } from '../../controls/segmented.js';
import { useTotal, useTrend } from '../../data/queries.js';
import { go, useRoute } from '../../data/route.js';
import { useCatalog } from '../../model/book-context.js';
import { leading, type Measure } from '../../model/catalog.js';
import {
  countOf,
  formatCompact,
  formatFigure,
  formatNumber,
  THIS_PERIOD,
  totalWord,
  unitWord,
} from '../../model/format.js';
import { mainUnitOf, unitsOf } from '../../model/periods.js';
import { Amount, Changing } from '../../ui/amount.js';
import { Link } from '../../ui/link.js';
import { Loaded, Skeleton } from '../../ui/states.js';

const HEADLINES = 4;
const COMPACT_FROM = 1e6;

function Headline({ measure, isChosen }: { measure: Measure; isChosen: boolean }): ReactNode {
  const { path, title, field } = measure;
  const unit = mainUnitOf(field);
  const { data: total, isPending } = useTotal(path);
  const trend = useTrend(path, unit).data?.map(({ value }) => value);
  const exact = total && (field.rule === 'last' ? formatFigure(total.value) : formatNumber(total.value, field));
  const countedIn = total ? unitWord(total.value, field) : undefined;
  const latest = trend?.at(-1);
  return (
    <button className="headline" aria-pressed={isChosen} onClick={() => go({ path, every: undefined })}>
      <span className="headline-title clip" title={title}>
        {title} {field.kind !== 'flags' && <span className="muted">{totalWord(field)}</span>}
      </span>
      <span className="headline-value" title={exact ?? undefined}>
        {total && exact ? (
          <>
            <Changing text={Math.abs(total.value) >= COMPACT_FROM ? formatCompact(total.value) : exact} />
            {countedIn !== undefined && <small> {countedIn}</small>}
          </>
        ) : isPending ? (
          <Skeleton />
        ) : (
          <Amount value={null} />
        )}
      </span>
      <span className="headline-note">
        {unit === undefined && total && `from ${countOf(total.count, 'subject')}`}
        {unit !== undefined && trend !== undefined && latest !== undefined && (
          <>
            <span>
              {latest === null ? (
                'none'
              ) : (
                <b className={field.rule === 'sum' && latest > 0 ? 'rise' : undefined}>{formatCompact(latest)}</b>
              )}{' '}
              {THIS_PERIOD[unit]}
            </span>
            <Sparkline values={trend} label={`By ${unit}`} />
          </>
        )}
      </span>
    </button>
  );
}

function Trend({ measure: { path, title, field }, every }: { measure: Measure; every: PeriodUnit }): ReactNode {
  return (
    <div className="chart-box">
      <Loaded answer={useTrend(path, every)}>
        {(points) => (
          <Chart label={`${title} by ${every}`} draw={(plots, size) => plots.drawTrend(points, field, size)} />
        )}
      </Loaded>
    </div>
  );
}

/** The leading totals. The chosen one is drawn over time, or across subjects if it keeps no periods. */
export function Headlines({ count }: { count: number | undefined }): ReactNode {
  const route = useRoute();
  // Times have no total, trend or spread to show.
  const amounts = useCatalog().numbers.filter(({ field }) => !field.isTime);
  const measures = leading(amounts, HEADLINES);
  const chosen = measures.find(({ path }) => path === route.path) ?? measures[0];
  const units = chosen === undefined ? [] : unitsOf(chosen.field);
  const every = units.find((unit) => unit === route.every) ?? (chosen && mainUnitOf(chosen.field));
  return (
    <section className="card" aria-label="Totals">
      <div className="headlines">
        <Link className="headline" to={{ view: 'subjects' }}>
          <span className="headline-title">Subjects</span>
          <span className="headline-value">{count === undefined ? <Skeleton /> : <Amount value={count} />}</span>
          <span className="headline-note">See them all</span>
        </Link>
        {measures.map((measure) => (
          <Headline key={measure.path} measure={measure} isChosen={measure === chosen} />
        ))}
      </div>
      {chosen !== undefined && (
        <>
          <header>
            <div className="card-title">
              <h2>{chosen.title}</h2>
              <span className="muted">{every === undefined ? 'subjects in each range' : `by ${every}`}</span>
            </div>
            {every !== undefined && units.length > 1 && (
              <Segmented
                label="Step"
                choices={units.map((unit) => [unit, UNIT_TITLES[unit]])}
                value={every}
                onChange={(unit) => go({ every: unit })}
              />
            )}
          </header>
          {every === undefined ? <Histogram path={chosen.path} /> : <Trend measure={chosen} every={every} />}
        </>
      )}
    </section>
  );
}
