import { show } from '@statbook/core/internal/validation';
import { optionName } from '../../options/option-names.js';
import type { ImportOptions } from '../../options/types.js';
import { NUMBERED_NAME } from '../../table/table.js';
import type { Notes } from '../pass/notes.js';
import type { Choice, Reason } from './choose.js';
import type { Column } from './profile.js';

interface Subject {
  /** The columns, each with its first odd cell if it has one. */
  readonly list: string;
  /** The option that gives the first of them a rule. */
  readonly rule: (rule: string) => string;
  /** The option that sends the first of them to a path. */
  readonly map: (path: string) => string;
  readonly first: string;
}

/** One note for all the columns with each reason, those that most deserve a look first. */
const WORDINGS: Readonly<Record<Exclude<Reason, 'oddCell'>, (subject: Subject) => string>> = {
  last: ({ list, rule }) =>
    `Kept each subject's last value, where a sum would make no sense: ${list}. To choose, give ${rule('max')}, or min or sum.`,
  doubtfulSum: ({ list, rule }) =>
    `Summed what may be a best or a share: ${list}. To choose, give ${rule('max')}, or min or last.`,
  bits: ({ list, rule }) => `Took for flags what holds only 0 and 1: ${list}. ${rule('sum')} makes one a counter.`,
  constant: ({ list, map, first }) =>
    `Took for counters what holds only 0, or only 1: ${list}. ${map(`flags.${first}`)} makes one a flag.`,
  id: ({ list, rule }) => `Left out what looks like another id: ${list}. ${rule('last')} keeps one.`,
  index: ({ list, rule }) => `Left out what looks like the number of the row: ${list}. ${rule('last')} keeps it.`,
  clock: ({ list, rule }) => `Left out what looks like a time of day: ${list}. ${rule('sum')} reads one as a duration.`,
  besideLong: ({ list, map, first }) =>
    `Left out what stands beside the names and values: ${list}. ${map(`stats.${first}`)} reads one from every row.`,
  badName: ({ list, map }) =>
    `Left out what has a header that cannot be a name: ${list}. ${map('stats.name')} gives it one.`,
  lists: ({ list, map, first }) =>
    `Left out lists: ${list}. ${map(first.replace(/.*\./, ''))} sets a flag for each name in one.`,
  empty: ({ list }) => `Left out what is empty: ${list}.`,
  text: ({ list }) => `Left out text: ${list}.`,
};

function describe({ header, profile }: Column, reason: Reason): string {
  const [odd] = profile.odd;
  return odd === undefined || !['text', 'id'].includes(reason) ? show(header) : `${show(header)} (${odd.shown})`;
}

function oddCellNote({ header, profile }: Column, options: ImportOptions): string {
  const { odd, values, numbers, hasFewOdd } = profile;
  const cause = `${odd[0]?.shown} is ${odd[0]?.isLong ? 'past 2^53, and cannot be counted exactly' : 'not a number'}`;
  const extent = values - numbers > 1 ? `, nor are ${values - numbers - 1} more of its ${values} values` : '';
  const asCounter = optionName(options, 'rule', { [header]: 'sum' });
  const skips = odd.map(({ text }) => optionName(options, 'skipWhere', { [header]: text })).join(' ');
  const ways = [
    ...(hasFewOdd ? [`${skips} reads it without such rows`] : []),
    ...(odd.every(({ isLong }) => isLong)
      ? [`${asCounter} reads it as a float`]
      : hasFewOdd
        ? []
        : [`${asCounter} ${optionName(options, 'skipBadRows')} reads it without such rows`]),
  ];
  return `Left out ${show(header)}: ${cause}${odd[0]?.isLong ? '' : extent}. ${ways.join(', and ')}.`;
}

/** Tells of every column that is left out, and every rule that is guessed. */
export function explain(choices: readonly Choice[], options: ImportOptions, notes: Notes): void {
  const columnsWith = (wanted: Reason): Column[] =>
    choices.filter(({ reason }) => reason === wanted).map(({ column }) => column);
  for (const column of columnsWith('oddCell')) notes.addAlways(oddCellNote(column, options));
  for (const [reason, wording] of Object.entries(WORDINGS) as [Reason, (subject: Subject) => string][]) {
    // Trailing separators make empty columns that nobody meant.
    const columns = columnsWith(reason).filter(({ header }) => reason !== 'empty' || !NUMBERED_NAME.test(header));
    const first = columns[0]?.header;
    if (first === undefined) continue;
    notes.addAlways(
      wording({
        list: columns.map((column) => describe(column, reason)).join(', '),
        rule: (rule) => optionName(options, 'rule', { [first]: rule }),
        map: (path) => optionName(options, 'map', { [first]: path }),
        first,
      }),
    );
  }
}
