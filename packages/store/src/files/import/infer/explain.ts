import { show } from '@statbook/core/internal/validation';
import { optionName } from '../../options/option-names.js';
import type { ImportOptions } from '../../options/types.js';
import { oneLine } from '../../table/cell.js';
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
  readonly option: (name: keyof ImportOptions) => string;
  /** The option that makes one of them the label, if one looks like it. */
  readonly label: string | undefined;
  readonly first: string;
}

const LABEL = /^(?:(?:user|player|driver|display|full|nick|team)?[ _]?name|player|title)$/i;

/** One note for all the columns with each reason, those that most deserve a look first. */
const WORDINGS: Readonly<Record<Exclude<Reason, 'oddCell'>, (subject: Subject) => string>> = {
  rounded: ({ list }) => `Rounded to floats what is past 2^53: ${list}.`,
  last: ({ list, rule }) =>
    `Gave the rule last to what makes no sense summed: ${list}. A subject's last row in the file wins. To choose, give ${rule('max')}, or min or sum.`,
  doubtfulSum: ({ list, rule }) =>
    `Summed what may be a best or a share: ${list}. To choose, give ${rule('max')}, or min or last.`,
  bits: ({ list, rule }) =>
    `Took for flags what holds only 0 and 1: ${list}. To count the rows with 1, give ${rule('sum')}.`,
  constant: ({ list, map, first }) =>
    `Took for counters what holds only 0, or only 1: ${list}. ${map(`flags.${first}`)} makes one a flag.`,
  id: ({ list, rule, option }) =>
    `Left out what looks like another id: ${list}. It may be the ${option('id')} or the ${option('activity')}, or else ${rule('last')} keeps one.`,
  longId: ({ list, option }) =>
    `Left out what looks like another id, too long for a counter: ${list}. It may be the ${option('id')} or the ${option('activity')}.`,
  index: ({ list, rule }) => `Left out what looks like a serial number: ${list}. ${rule('last')} keeps it.`,
  clock: ({ list, rule }) => `Left out what looks like a time of day: ${list}. ${rule('sum')} reads one as a duration.`,
  besideLong: ({ list, map, first }) =>
    `Left out what stands beside the names and values: ${list}. ${map(`stats.${first}`)} reads one from every row.`,
  badName: ({ list, map }) =>
    `Left out what has a header that cannot be a name: ${list}. ${map('stats.name')} gives it one.`,
  lists: ({ list, map, first }) =>
    `Left out lists: ${list}. ${map(first.replace(/.*\./, ''))} sets a flag for each name in one.`,
  empty: ({ list }) => `Left out what is empty: ${list}.`,
  text: ({ list, label }) =>
    `Left out text: ${list}.${label === undefined ? '' : ` ${label} shows that one beside each id.`}`,
};

function describe({ header, profile }: Column, reason: Reason): string {
  const [odd] = profile.odd;
  return odd === undefined || !['text', 'longId', 'rounded'].includes(reason)
    ? show(header)
    : `${show(header)} (${odd.shown})`;
}

function oddCellAdvice({ header, profile }: Column, options: ImportOptions): string {
  const { odd, hasFewOdd } = profile;
  const asCounter = optionName(options, 'rule', { [header]: 'sum' });
  if (odd.every(({ isLong }) => isLong)) return `${asCounter} reads it as a float, which rounds it.`;
  if (hasFewOdd)
    return `${optionName(
      options,
      'na',
      odd.map(({ text }) => oneLine(text)),
    )} reads such cells as empty.`;
  return `Name each such text with ${optionName(options, 'na')}, or lose their whole rows with ${asCounter} ${optionName(options, 'skipBadRows')}.`;
}

/** One remark across a row leaves out many columns, which share a note. */
function noteOddCell(column: Column, options: ImportOptions, notes: Notes): void {
  const { header, profile } = column;
  const [first] = profile.odd;
  const others = profile.values - profile.numbers - 1;
  const fault = first?.isLong ? 'past 2^53, and cannot be counted exactly' : 'not a number';
  const text = `${first?.shown} is ${fault}${others > 0 ? `, like ${others} more of ${profile.values} values` : ''}. ${oddCellAdvice(column, options)}`;
  notes.addTo(text, header, show(header), (list) => `Left out ${list}: ${text}`);
}

/** Tells of every column that is left out, and every rule that is guessed. */
export function explain(choices: readonly Choice[], options: ImportOptions, notes: Notes): void {
  const columnsWith = (wanted: Reason): Column[] =>
    choices.filter(({ reason }) => reason === wanted).map(({ column }) => column);
  for (const column of columnsWith('oddCell')) noteOddCell(column, options, notes);
  for (const [reason, wording] of Object.entries(WORDINGS) as [Reason, (subject: Subject) => string][]) {
    // Trailing separators make empty columns that nobody meant.
    const columns = columnsWith(reason).filter(({ header }) => reason !== 'empty' || !NUMBERED_NAME.test(header));
    const first = columns[0]?.header;
    if (first === undefined) continue;
    const name = options.label === undefined ? columns.find(({ ownName }) => LABEL.test(ownName))?.header : undefined;
    notes.addAlways(
      wording({
        list: columns.map((column) => describe(column, reason)).join(', '),
        rule: (rule) => optionName(options, 'rule', { [first]: rule }),
        map: (path) => optionName(options, 'map', { [first]: path }),
        option: (name) => optionName(options, name),
        label: name && optionName(options, 'label', name),
        first,
      }),
    );
  }
}
