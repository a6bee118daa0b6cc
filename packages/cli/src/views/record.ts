import type { Value } from '@statbook/core';
import type { Calendar, Group, GroupValue, PathValue, RecordType, RecordValue } from '@statbook/core/internal/model';
import { formatValue } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import type { Screen } from '../output/screen.js';
import { table } from '../output/table.js';
import { formatTimeValue, isTimePath } from '../output/time-value.js';
import { wideTable } from '../output/wide-table.js';
import { padEnd, widestOf } from '../output/width.js';

/** Values by name. A time is text by the time it is laid out. */
type Row = Record<string, Value | string>;
type Grid = Record<string, Row>;

const INDENT = '  ';
const GAP = '   ';

/** An object lists names such as "9" and "10" by number, whatever order they were declared in. */
function inOrder<T>(values: Record<string, T>, names: Group['members'] | Group['fields']): [string, T][] {
  if (names === undefined) return Object.entries(values);
  return [...names.declared.keys()]
    .filter((name) => Object.hasOwn(values, name))
    .map((name) => [name, values[name] as T]);
}

function mapValues<T, U>(values: Record<string, T>, map: (value: T, name: string) => U): Record<string, U> {
  return Object.fromEntries(Object.entries(values).map(([name, value]) => [name, map(value, name)]));
}

function countersLines(screen: Screen, { fields }: Group, row: Row): string[] {
  const rows = inOrder(row, fields).map(([name, value]) => [name, value, fields.find(name)?.options.unit]);
  return table(screen, ['', '', ''], rows);
}

/** Ticks, in as many columns as fit. */
function flagsLines(screen: Screen, { members }: Group, row: Row): string[] {
  const { paint } = screen;
  const ticks = inOrder(row, members).map(([name, isSet]) => {
    const mark = formatValue(isSet === true, screen);
    return isSet ? `${paint.green(mark)} ${safe(name)}` : paint.dim(`${mark} ${safe(name)}`);
  });
  const width = widestOf(ticks);
  const across = Math.max(1, Math.floor((screen.width + GAP.length) / (width + GAP.length)));
  return Array.from({ length: Math.ceil(ticks.length / across) }, (_, line) =>
    ticks
      .slice(line * across, (line + 1) * across)
      .map((tick) => padEnd(tick, width))
      .join(GAP)
      .trimEnd(),
  );
}

/** Activities down and properties across. */
function gridLines(screen: Screen, group: Group, grid: Grid): string[] {
  const activities = inOrder(grid, group.members);
  const keys = [{ title: '', cells: activities.map(([activity]) => activity) }];
  const columns = inOrder(activities[0]?.[1] ?? {}, group.fields).map(([name]) => ({
    title: name,
    cells: activities.map(([, row]) => row[name]),
  }));
  return wideTable(screen, { keys, columns }).lines;
}

function pipedLines(screen: Screen, group: Group, value: Row | Grid, suffix: string): string[] {
  const named =
    group.kind === 'matrix'
      ? inOrder(value as Grid, group.members).flatMap(([activity, row]) =>
          inOrder(row, group.fields).map(([name, cell]) => [`${activity}.${name}`, cell] as const),
        )
      : inOrder(value as Row, group.kind === 'flags' ? group.members : group.fields);
  const rows = named.map(([name, cell]) => [`${group.name}.${name}${suffix}`, cell]);
  return table(screen, [], rows);
}

function withDates(screen: Screen, calendar: Calendar, { kind, fields }: Group, value: GroupValue): Row | Grid {
  const dated = (row: Row): Row =>
    mapValues(row, (cell, name) =>
      fields.find(name)?.isTime ? formatTimeValue(Number(cell), calendar, screen) : cell,
    );
  return kind === 'matrix' ? mapValues(value as Grid, dated) : dated(value as Row);
}

function groupLines(screen: Screen, calendar: Calendar, group: Group, given: GroupValue, period = ''): string[] {
  const value = withDates(screen, calendar, group, given);
  const suffix = period === '' ? '' : `@${period}`;
  if (!screen.isTerminal) return pipedLines(screen, group, value, suffix);
  const inner = { ...screen, width: screen.width - INDENT.length };
  const lines =
    group.kind === 'matrix'
      ? gridLines(inner, group, value as Grid)
      : (group.kind === 'flags' ? flagsLines : countersLines)(inner, group, value as Row);
  const body = lines.length > 0 ? lines : [screen.paint.dim('nothing yet')];
  return [screen.paint.bold(safe(group.name + suffix)), ...body.map((line) => line && INDENT + line)];
}

/** A terminal gets each group in its own form. A pipe gets a path and a value on each line. */
export function recordView(screen: Screen, recordType: RecordType, record: RecordValue): string[] {
  return [...recordType.groups.declared].flatMap(([name, group], index) => [
    ...(index > 0 && screen.isTerminal ? [''] : []),
    ...groupLines(screen, recordType.calendar, group, record[name] ?? {}),
  ]);
}

/** One value is printed bare and exact, wherever it goes. */
export function pathView(screen: Screen, recordType: RecordType, path: string, value: PathValue): string[] {
  const { kind, group, members, period } = recordType.select(path);
  const isTime = typeof value === 'number' && isTimePath(recordType, path);
  if (screen.isTerminal && (value === null || (isTime && value === 0))) return [screen.paint.dim('none')];
  if (value === null) return [''];
  if (isTime) return [new Date(value).toISOString()];
  if (typeof value !== 'object') return [safe(String(value))];
  const whole = kind === 'activity' ? { [members?.[0] ?? '']: value as Record<string, Value> } : value;
  return groupLines(screen, recordType.calendar, group, whole, period);
}
