import type { Clock } from '../periods/calendar.js';
import { isExpired, namePeriod } from '../periods/clock.js';
import { ALL_TIME } from '../periods/period.js';
import type { GroupValue, PathValue, RecordValue, ValuesByName } from '../types/values.js';
import { badPath } from '../validation/messages.js';
import { checkWindow } from './check-window.js';
import type { Field } from './field.js';
import type { Group } from './group.js';
import { readUnits } from './read-cell.js';
import type { RecordType } from './record-type.js';
import { EVERY_PERIOD, type Selection } from './selection.js';
import { fromUnits } from './units.js';
import { type Values, writtenNames } from './values.js';

function readRow(
  group: Group,
  fields: readonly Field[],
  member: string,
  period: string,
  values: Values,
  clock: Clock,
): ValuesByName {
  return Object.fromEntries(
    fields.map((field) => {
      const cell = field.cell(member, period);
      return [group.fields.nameOf(field) ?? field.name, fromUnits(cell, readUnits(values, cell, clock))];
    }),
  );
}

function readGroup(group: Group, fields: readonly Field[], period: string, values: Values, clock: Clock): GroupValue {
  if (group.kind === 'counters') return readRow(group, fields, '', period, values, clock);
  const kept = fields.filter((field) => !isExpired(field, period, clock));
  const members =
    group.members?.declared ?? writtenNames(values, kept, [period]).map((member) => [member, member] as const);
  const rows = Array.from(
    members,
    ([name, member]) => [name, readRow(group, fields, member, period, values, clock)] as const,
  );
  return group.kind === 'matrix'
    ? Object.fromEntries(rows)
    : Object.fromEntries(rows.map(([name, row]) => [name, row[''] === true]));
}

/** Every declared value of a record, with ratios, without presets or periods. */
export function readRecord(type: RecordType, values: Values, clock: Clock): RecordValue {
  return Object.fromEntries(
    Array.from(type.groups.declared, ([name, group]) => [
      name,
      readGroup(group, [...group.fields.declared.values()], ALL_TIME, values, clock),
    ]),
  );
}

/** The period that a read of this selection is about. */
export function periodToRead({ path, period, fields }: Selection, clock: Clock): string {
  if (period === ALL_TIME) return period;
  if (period === EVERY_PERIOD) throw badPath(path, 'can only be reset. To read, name one period.');
  const named = namePeriod(period, clock);
  for (const field of fields) checkWindow(field, named, path, clock);
  return named;
}

export function readPath(selection: Selection, values: Values, clock: Clock): PathValue {
  const { kind, group, fields, members = [] } = selection;
  const period = periodToRead(selection, clock);
  const cell = selection.cell?.inPeriod(period);
  if (cell !== undefined) return fromUnits(cell, readUnits(values, cell, clock));
  if (kind === 'group') return readGroup(group, fields, period, values, clock);
  if (kind === 'activity') return readRow(group, fields, members[0] ?? '', period, values, clock);

  const isSet = (member: string): boolean => fields.every((field) => values.get(field.cell(member))?.units === 1);
  if (kind === 'preset') return members.every(isSet);
  const chosen = members.find(isSet);
  return chosen === undefined ? null : (group.members?.nameOf(chosen) ?? chosen);
}
