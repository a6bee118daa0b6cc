import { areaY, axisX, axisY, dot, gridY, lineY, plot, pointerX, rectY, ruleX, ruleY, tip } from '@observablehq/plot';
import type { PeriodUnit } from '@statbook/core';
import { type Field, isUtcUnit, parsePeriod, wallStartOf } from '@statbook/core/internal/model';
import type { Bin, TrendPoint } from '@statbook/store/internal';
import { countOf, formatCompact, formatFigure, formatNumber, formatPeriod } from '../model/format.js';
import { runsOf } from './runs.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

const MARGINS = { marginLeft: 44, marginRight: 18, marginTop: 12, marginBottom: 26 };
const TIP = { fill: 'var(--raised)', stroke: 'var(--line-strong)', fontSize: 12, lineHeight: 1.3, textPadding: 9 };
const AXIS = { tickSize: 0, tickPadding: 9, label: null, color: 'var(--muted)' };
const GRID = { ticks: 4, stroke: 'var(--line)', strokeOpacity: 1 };
const ACCENT = 'var(--chart)';
const TICK_PARTS: Readonly<Record<PeriodUnit, Intl.DateTimeFormatOptions>> = {
  minute: { timeStyle: 'short' },
  hour: { timeStyle: 'short' },
  day: { month: 'short', day: 'numeric' },
  week: { month: 'short', day: 'numeric' },
  month: { month: 'short', year: 'numeric' },
  year: { year: 'numeric' },
};

export function drawTrend(points: readonly TrendPoint[], field: Field, size: Size): Element {
  const x = ({ period }: TrendPoint): Date => {
    const named = parsePeriod(period);
    return new Date(named ? wallStartOf(named.unit, named.index) : 0);
  };
  const title = ({ period, value }: TrendPoint): string =>
    `${formatPeriod(period)}\n${value === null ? 'No value' : formatNumber(value, field)}`;
  const unit = parsePeriod(points[0]?.period ?? '')?.unit ?? 'day';
  // An hour or a minute starts at an instant, which is shown in the browser's zone. A day is only a date.
  const zone = isUtcUnit(unit) ? {} : { timeZone: 'UTC' };
  const tickFormat = (date: Date): string => date.toLocaleString(undefined, { ...TICK_PARTS[unit], ...zone });
  const line = { x, y: 'value', stroke: ACCENT, strokeWidth: 2 };
  // A value between two gaps has no line to show it.
  const alone = runsOf(points.map(({ value }) => value)).flatMap((run) =>
    run.length > 1 ? [] : run.map(([index]) => points[index]),
  );
  return plot({
    ...size,
    ...MARGINS,
    y: { nice: 4, ...(points.every(({ value }) => (value ?? 0) === 0) && { domain: [0, 4] }) },
    marks: [
      gridY(GRID),
      axisY({ ...AXIS, ticks: 4, tickFormat: formatCompact }),
      axisX({ ...AXIS, ticks: Math.max(4, Math.floor(size.width / 130)), tickFormat }),
      areaY(points, { x, y: 'value', fill: ACCENT, fillOpacity: 0.1 }),
      lineY(points.slice(0, -1), line),
      // The present period is not over yet.
      lineY(points.slice(-2), { ...line, strokeDasharray: '2 5' }),
      dot(alone, { x, y: 'value', fill: ACCENT, r: 3 }),
      ruleX(points, pointerX({ x, stroke: 'var(--line-strong)' })),
      dot(points, pointerX({ x, y: 'value', fill: ACCENT, r: 4 })),
      tip(points, pointerX({ x, y: ({ value }: TrendPoint) => value ?? 0, title, ...TIP })),
    ],
  });
}

export function drawHistogram(bins: readonly Bin[], size: Size): Element {
  const title = ({ from, to, count }: Bin): string =>
    `${formatFigure(from)} to under ${formatFigure(to)}\n${countOf(count, 'subject')}`;
  const tallest = Math.max(...bins.map(({ count }) => count));
  const edges = { x1: 'from', x2: 'to' };
  const ticks = Math.min(4, tallest);
  return plot({
    ...size,
    ...MARGINS,
    y: { nice: ticks },
    marks: [
      gridY({ ...GRID, ticks }),
      axisY({ ...AXIS, ticks, tickFormat: formatCompact }),
      axisX({ ...AXIS, ticks: Math.max(2, Math.floor(size.width / 90)), tickFormat: formatCompact }),
      // The inset keeps a bin of a few subjects visible beside one of thousands.
      rectY(bins, {
        ...edges,
        filter: 'count',
        insetTop: -1,
        y: 'count',
        fill: ACCENT,
        fillOpacity: 0.85,
        insetLeft: 1,
        insetRight: 1,
        ry2: 2,
      }),
      ruleY([0], { stroke: 'var(--line-strong)' }),
      tip(bins, pointerX({ ...edges, y: 'count', title, ...TIP })),
    ],
  });
}
