import type { Rule } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { type ReadOptions, RULES } from '@statbook/store/files';
import { type Given, optional, repeated, toggle } from '../session/command.js';
import { usageError } from '../session/errors.js';

/** How to read a table, for `import` and `schema infer`. */
export const READ_OPTIONS = {
  id: optional('--id <column>', 'the column that names the subject (default: id, or the keys of a keyed file)'),
  label: optional('--label <column>', 'the column with its display name (default: label)'),
  idFromFilename: toggle('--id-from-filename', 'each file is one subject'),
  activity: optional('--activity <column>', 'the column that names the activity of each row'),
  keyPattern: optional('--key-pattern <pattern>', "split the keys of a keyed file, as in '{field}_{id}'"),
  table: optional(
    '--table <name>',
    'a table or view of SQLite, a table of HTML, or a member of JSON like response.games',
  ),
  sheet: optional('--sheet <name>', 'the sheet of a workbook'),
  columns: optional('--columns <names>', "name the columns of a file with no header, as in 'id,xp,,coins'"),
  namesFrom: optional('--names-from <column>', "in a long table, the column with the name of each row's value"),
  valuesFrom: optional('--values-from <column>', 'in a long table, the column with that value'),
  map: repeated('--map <header=path>', 'say where a column goes; "column 7" is the seventh (repeats)'),
  skip: repeated('--skip <column>', 'leave a column out (repeats)'),
  skipWhere: repeated('--skip-where <column=value>', 'leave out the rows with this cell (repeats)'),
  keepTotals: toggle('--keep-totals', 'import rows of totals and means like any other'),
  na: repeated('--na <text>', 'read cells with this text, such as DNP, as empty (repeats)'),
  rule: repeated('--rule <header=rule>', 'when inferring, give a column the rule sum, max, min or last (repeats)'),
  at: optional('--at <column>', 'the column with the time of each row, which chooses its periods'),
  dateFormat: optional('--date-format <format>', 'dmy, mdy, ymd, a pattern like DD/MM/YYYY, unix, unix-ms or excel'),
  encoding: optional('--encoding <name>', 'such as windows-1251 or shift_jis (default: detected)'),
  delimiter: optional('--delimiter <character>', 'what separates cells, or "tab" (default: detected)'),
  decimal: optional('--decimal <mark>', 'the decimal mark, "." or "," (default: detected)'),
};

const MARKS = new Map<string, '.' | ','>([
  ['.', '.'],
  ['point', '.'],
  ['dot', '.'],
  [',', ','],
  ['comma', ','],
]);

type Parsed = 'map' | 'decimal' | 'columns' | 'skipWhere' | 'rule';

/** Reads `Header=value` words. A header is likelier to hold "=" than a path or a rule is. */
function readByHeader(flag: string, words: readonly string[], wanted: string): [header: string, value: string][] {
  const values = new Map<string, string>();
  for (const word of words) {
    const [, header, value] = /^(.+)=([^=]+)$/s.exec(word) ?? [];
    if (header === undefined || value === undefined) throw usageError(`${flag} takes ${wanted}, got ${show(word)}.`);
    if (values.has(header)) throw usageError(`${flag} names the column ${show(header)} twice.`);
    values.set(header, value.trim());
  }
  return [...values];
}

function readRules(words: readonly string[]): Record<string, Rule> {
  const entries = readByHeader('--rule', words, 'Header=rule, as in "Lap=min"').map(([header, name]) => {
    const rule = RULES.find((known) => known === name.toLowerCase());
    if (rule === undefined) throw usageError(`--rule takes one of ${RULES.join(', ')}, got ${show(name)}.`);
    return [header, rule] as const;
  });
  return Object.fromEntries(entries);
}

/** Here the cell is the likelier to hold "=", and may be empty. */
function readSkipWhere(words: readonly string[]): Record<string, string[]> {
  const cells = new Map<string, string[]>();
  for (const word of words) {
    const [, column, cell] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (column === undefined || cell === undefined)
      throw usageError(`--skip-where takes column=value, as in "Team=TOT", got ${show(word)}.`);
    cells.set(column, [...(cells.get(column) ?? []), cell]);
  }
  return Object.fromEntries(cells);
}

export function readReadOptions<G extends Given<typeof READ_OPTIONS>>(
  given: G,
): Omit<G, Parsed> & Pick<ReadOptions, Parsed> {
  const decimal = given.decimal === undefined ? undefined : MARKS.get(given.decimal.toLowerCase());
  if (given.decimal !== undefined && decimal === undefined)
    throw usageError(`--decimal takes "." or ",", got ${show(given.decimal)}.`);
  return {
    ...given,
    decimal,
    columns: given.columns?.split(','),
    map: Object.fromEntries(readByHeader('--map', given.map, 'Header=path, as in "Points=stats.xp"')),
    skipWhere: readSkipWhere(given.skipWhere),
    rule: readRules(given.rule),
  };
}
