import { type Comparison, quantile, type Results } from './measure.js';

const threeDigits = (value: number): string => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
const ratioText = (ratio: number): string =>
  ratio.toLocaleString('en-US', { maximumSignificantDigits: ratio < 1 ? 2 : 3 });

function table(heads: readonly string[], rows: readonly (readonly string[])[]): string[] {
  const lines = [heads, heads.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`);
  return rows.length === 0 ? [] : [lines.join('\n')];
}

function rowOf({ work, unit, ours, peer, theirs, target }: Comparison, previous: Comparison | undefined): string[] {
  const isRate = unit === 'per second';
  const median = (figures: readonly number[]): string => threeDigits(quantile(figures, 0.5)) + (isRate ? '/s' : ' ms');
  const ratios = ours.map((figure, round) => figure / (theirs[round] ?? NaN));
  const [least = NaN, ratio = NaN, most = NaN] = [0, 0.5, 1].map((share) => quantile(ratios, share));
  const isMet = target !== undefined && (isRate ? ratio >= target : ratio <= target);
  const isRepeat = previous?.work === work;
  return [
    isRepeat ? '' : work,
    isRepeat ? '' : median(ours),
    peer,
    median(theirs),
    `${ratioText(ratio)} × (${ratioText(least)}–${ratioText(most)})`,
    target === undefined ? '' : `${isRate ? '≥' : '≤'} ${target}, ${isMet ? 'met' : '**missed**'}`,
  ];
}

/** Results as Markdown. */
export function tablesOf({ comparisons, figures }: Results): string {
  const compared = comparisons.map((comparison, index) => rowOf(comparison, comparisons[index - 1]));
  return [
    ...table(['Work', 'Statbook', 'Against', 'Theirs', 'Ratio', 'Target'], compared),
    ...table(
      ['Measure', 'Result'],
      figures.map(({ what, value }) => [what, value]),
    ),
  ].join('\n\n');
}
