import { show } from '@statbook/core/internal/validation';
import type { ReadOptions } from '@statbook/store/files';
import { type Given, optional, repeated, toggle } from '../session/command.js';
import { usageError } from '../session/errors.js';

/** How to read a table, for `import` and `schema infer`. */
export const READ_OPTIONS = {
  id: optional('--id <column>', 'the column that names the subject (default: id, or the keys of a keyed file)'),
  label: optional('--label <column>', 'the column with its display name (default: label)'),
  idFromFilename: toggle('--id-from-filename', 'each file is one subject'),
  activity: optional('--activity <column>', 'the column that names the activity of each row'),
  keyPattern: optional('--key-pattern <pattern>', "split the keys of a keyed file, as in '{field}_{id}'"),
  table: optional('--table <name>', 'the table of a quick.db or enmap file, or the member of a JSON object'),
  sheet: optional('--sheet <name>', 'the sheet of a workbook'),
  map: repeated('--map <header=path>', 'say where a column goes (repeats)'),
  skip: repeated('--skip <column>', 'leave a column out (repeats)'),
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

function readMap(words: readonly string[]): Record<string, string> {
  const map = new Map<string, string>();
  for (const word of words) {
    // A header is likelier to hold "=" than a path is.
    const [, header, path] = /^(.+)=([^=]+)$/s.exec(word) ?? [];
    if (header === undefined || path === undefined)
      throw usageError(`--map takes Header=path, as in "Points=stats.xp", got ${show(word)}.`);
    if (map.has(header)) throw usageError(`--map names the column ${show(header)} twice.`);
    map.set(header, path.trim());
  }
  return Object.fromEntries(map);
}

export function readReadOptions<G extends Given<typeof READ_OPTIONS>>(
  given: G,
): Omit<G, 'map' | 'decimal'> & Pick<ReadOptions, 'map' | 'decimal'> {
  const decimal = given.decimal === undefined ? undefined : MARKS.get(given.decimal.toLowerCase());
  if (given.decimal !== undefined && decimal === undefined)
    throw usageError(`--decimal takes "." or ",", got ${show(given.decimal)}.`);
  return { ...given, map: readMap(given.map), decimal };
}
