import type { Value } from '@statbook/core';
import { ALL_TIME, type Field, type PathValue, type RecordType, type Selection } from '@statbook/core/internal/model';
import { isObject } from '@statbook/core/internal/validation';
import { formatValue } from '../output/format.js';
import type { Screen } from '../output/screen.js';
import type { FilledColumn } from '../output/table.js';
import { formatTimeValue } from '../output/time-value.js';

/** One of the values that a path reads. */
interface Leaf {
  readonly path: string;
  /** The names that lead to it in what the path reads. */
  readonly names: readonly string[];
  readonly field: Field | undefined;
}

/** An empty cell would look like a fault, and a column of them is not shown. */
const NONE = 'none';

function leavesOf({ path, kind, group, fields, period, cell }: Selection): Leaf[] {
  if (kind !== 'group' && kind !== 'activity') return [{ path, names: [], field: cell?.field }];
  const start = kind === 'group' ? `${group.name}.` : path.slice(0, path.lastIndexOf('*'));
  const end = period === ALL_TIME ? '' : `@${period}`;
  const leaf = (field: Field | undefined, ...names: string[]): Leaf => ({
    path: start + names.join('.') + end,
    names,
    field,
  });
  const members = [...(group.members?.declared.keys() ?? [])];
  if (group.kind === 'flags') return members.map((flag) => leaf(undefined, flag));
  const row = (...activity: string[]): Leaf[] => fields.map((field) => leaf(field, ...activity, field.name));
  return group.kind === 'matrix' && kind === 'group' ? members.flatMap((activity) => row(activity)) : row();
}

function valueAt(value: PathValue | undefined, names: readonly string[]): Value | string | null {
  return names.reduce<unknown>((held, name) => (isObject(held) ? held[name] : null), value) as Value | string | null;
}

function cellOf(
  screen: Screen,
  { calendar }: RecordType,
  field: Field | undefined,
  value: Value | string | null,
): Value | string {
  if (value === null) return screen.isTerminal ? NONE : '';
  return field?.isTime && typeof value === 'number' ? formatTimeValue(value, calendar, screen) : value;
}

/** What a subject has in an open group: `red, blue` of flags, and `sword: owned 2, worn ✓; …` of a matrix. */
function inWords(
  screen: Screen,
  recordType: RecordType,
  { group, fields }: Selection,
  value: PathValue | undefined,
): string {
  const names = Object.keys(value ?? {});
  if (group.kind === 'flags') return names.filter((flag) => valueAt(value, [flag]) === true).join(', ');
  const property = (activity: string, field: Field): string => {
    const cell = cellOf(screen, recordType, field, valueAt(value, [activity, field.name]));
    return `${field.name} ${typeof cell === 'string' ? cell : formatValue(cell, screen)}`;
  };
  return names
    .map((activity) => `${activity}: ${fields.map((field) => property(activity, field)).join(', ')}`)
    .join('; ');
}

/**
 * The columns for what a path read in each row: one for each value in it. An open group has other names in each row,
 * and columns must not depend on the rows, so it gets a single one, which holds words on a terminal and JSON in a pipe.
 */
export function pathColumns(
  screen: Screen,
  recordType: RecordType,
  path: string,
  values: readonly (PathValue | undefined)[],
): FilledColumn[] {
  const selection = recordType.select(path);
  const { kind, group } = selection;
  if (kind === 'group' && group.kind !== 'counters' && group.members === undefined) {
    const cells = values.map((value) =>
      screen.isTerminal ? inWords(screen, recordType, selection, value) || NONE : JSON.stringify(value),
    );
    return [{ title: path, isProse: true, cells }];
  }
  return leavesOf(selection).map(({ path, names, field }) => ({
    title: field?.options.unit ? `${path} (${field.options.unit})` : path,
    cells: values.map((value) => cellOf(screen, recordType, field, valueAt(value, names))),
  }));
}
