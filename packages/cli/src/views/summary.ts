import type { FlagSummary, NumberSummary } from '@statbook/store';
import type { Bin } from '@statbook/store/internal';
import { barChart } from '../output/bars.js';
import { rounded } from '../output/format.js';
import type { Screen } from '../output/screen.js';
import { table } from '../output/table.js';

export type PathSummary = readonly [path: string, summary: NumberSummary | FlagSummary];

const FIGURES = ['count', 'sum', 'min', 'median', 'mean', 'p90', 'p99', 'max'] as const;
/** As many as fit beside a path in 80 columns. */
const MAIN_FIGURES = ['count', 'sum', 'min', 'median', 'max'] as const;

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

export function overviewView(screen: Screen, summaries: readonly PathSummary[]): string[] {
  const figures = screen.isTerminal ? MAIN_FIGURES : FIGURES;
  const rows = summaries.flatMap(([path, summary]) =>
    'sum' in summary ? [[path, ...figures.map((figure) => summary[figure])]] : [],
  );
  const [numbers, flags] = [table(screen, ['number', ...figures], rows), flagsLines(screen, summaries)];
  return [...numbers, ...(screen.isTerminal && numbers.length > 0 && flags.length > 0 ? [''] : []), ...flags];
}

export function summaryView(screen: Screen, [path, summary]: PathSummary, bins: readonly Bin[]): string[] {
  if (!screen.isTerminal) return table(screen, [], Object.entries(summary));
  if ('of' in summary) return flagsLines(screen, [[path, summary]]);
  // A mean of few values can end within nine decimals, and still be too long to take in.
  const shown = { ...summary, mean: summary.mean === null ? null : rounded(summary.mean) };
  const figures = table(screen, FIGURES, [FIGURES.map((figure) => shown[figure])]);
  const rows = bins.map(({ from, to, count }) => ({ cells: [from, to, count], size: count }));
  return bins.length === 0 ? figures : [...figures, '', ...barChart(screen, ['from', 'below', 'count'], rows)];
}
