import type { Calendar, RecordType } from '@statbook/core/internal/model';
import type { FlagSummary, NumberSummary, TimeSummary } from '@statbook/store';
import type { Bin } from '@statbook/store/internal';
import { barChart } from '../output/bars.js';
import { rounded } from '../output/format.js';
import type { Screen } from '../output/screen.js';
import { table, type TableCell } from '../output/table.js';
import { formatTimeValue } from '../output/time-value.js';

export type PathSummary = readonly [path: string, summary: NumberSummary | TimeSummary | FlagSummary];

const FIGURES = ['count', 'sum', 'min', 'median', 'mean', 'p90', 'p99', 'max'] as const;
/** As many as fit beside a path in 80 columns. */
const MAIN_FIGURES = ['count', 'sum', 'min', 'median', 'max'] as const;
const MAIN_TIME_FIGURES = ['count', 'min', 'max'] as const;

type Figure = (typeof FIGURES)[number];

function figureOf(screen: Screen, calendar: Calendar, summary: NumberSummary | TimeSummary, figure: Figure): TableCell {
  const value = summary[figure];
  const isTime = summary.sum === null && figure !== 'count' && value !== null;
  return isTime ? formatTimeValue(value, calendar, screen) : value;
}

function flagsLines(screen: Screen, summaries: readonly PathSummary[]): string[] {
  const rows = summaries.flatMap(([path, summary]) => {
    if (!('of' in summary)) return [];
    const { count, of } = summary;
    const share = count / Math.max(of, 1);
    const cells = screen.isTerminal ? [path, count, of, Math.round(share * 100)] : [path, count, of];
    return [{ cells, size: share }];
  });
  return barChart(screen, ['flag', 'set', 'of', '%'], rows, 1);
}

export function overviewView(screen: Screen, { calendar }: RecordType, summaries: readonly PathSummary[]): string[] {
  const linesOf = (title: string, figures: readonly Figure[], isWanted: (sum: number | null) => boolean): string[] => {
    const rows = summaries.flatMap(([path, summary]) =>
      'sum' in summary && isWanted(summary.sum)
        ? [[path, ...figures.map((figure) => figureOf(screen, calendar, summary, figure))]]
        : [],
    );
    return table(screen, [title, ...figures], rows);
  };
  const flags = flagsLines(screen, summaries);
  if (!screen.isTerminal) return [...linesOf('', FIGURES, () => true), ...flags];
  // Dates are too wide to share the columns of numbers.
  const numbers = linesOf('number', MAIN_FIGURES, (sum) => sum !== null);
  const times = linesOf('time', MAIN_TIME_FIGURES, (sum) => sum === null);
  return [numbers, times, flags].flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])).slice(1);
}

/** A figure on each line. A pipe keeps the empty sum, so that its lines are those of any number. */
function timeLines(screen: Screen, calendar: Calendar, summary: TimeSummary): string[] {
  const names = screen.isTerminal
    ? FIGURES.filter((name) => summary[name] !== null)
    : (Object.keys(summary) as Figure[]);
  const rows = names.map((name) => [name, figureOf(screen, calendar, summary, name)]);
  return table(screen, ['', ''], rows);
}

function numberLines(screen: Screen, summary: NumberSummary): string[] {
  if (!screen.isTerminal) return table(screen, [], Object.entries(summary));
  // A mean of few values can end within nine decimals, and still be too long to take in.
  const shown = { ...summary, mean: summary.mean === null ? null : rounded(summary.mean) };
  return table(screen, FIGURES, [FIGURES.map((figure) => shown[figure])]);
}

export function summaryView(
  screen: Screen,
  { calendar }: RecordType,
  [path, summary]: PathSummary,
  bins: readonly Bin[],
): string[] {
  if ('of' in summary)
    return screen.isTerminal ? flagsLines(screen, [[path, summary]]) : table(screen, [], Object.entries(summary));
  const figures = summary.sum === null ? timeLines(screen, calendar, summary) : numberLines(screen, summary);
  const edge = (value: number): TableCell => (summary.sum === null ? formatTimeValue(value, calendar, screen) : value);
  const rows = bins.map(({ from, to, count }) => ({ cells: [edge(from), edge(to), count], size: count }));
  return bins.length === 0 ? figures : [...figures, '', ...barChart(screen, ['from', 'below', 'count'], rows)];
}
