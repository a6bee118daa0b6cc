import { COOLDOWN_SUFFIX, withCooldowns } from '../../model/field.js';
import type { Group } from '../../model/group.js';
import type { RecordType } from '../../model/record-type.js';
import { cellsNamedBy } from '../../model/selection.js';
import { fromUnits, toStateUnits } from '../../model/units.js';
import { MemoryValues, type Values } from '../../model/values.js';
import type { Clock } from '../../periods/calendar.js';
import { isExpired, namePeriod } from '../../periods/clock.js';
import { ALL_TIME } from '../../periods/period.js';
import type { GroupValue, RecordValue, Value } from '../../types/values.js';
import { applyPlan } from '../../update/apply-plan.js';
import { repairDerived } from '../../update/repair.js';
import type { UpdateContext } from '../../update/update-in-progress.js';
import { planStep } from '../../update/plan.js';
import { readEntries } from '../../validation/options.js';
import { compareText } from '../../validation/text.js';

function groupToJson(group: Group, values: Values, clock: Clock): GroupValue {
  const rows = new Map<string, [string, Value][]>();
  for (const field of withCooldowns(group.fields.declared.values())) {
    const name = (group.fields.nameOf(field.cooldownOf ?? field) ?? '') + (field.cooldownOf ? COOLDOWN_SUFFIX : '');
    for (const [cell, { units }] of [...values.written(field)].sort(([a], [b]) => compareText(a.path, b.path))) {
      const member = group.members === undefined ? cell.member : group.members.nameOf(cell.member);
      if (member === undefined || (cell.isDerived && !cell.isState) || isExpired(field, cell.period, clock)) continue;
      const key = group.kind === 'flags' ? member : cell.period === ALL_TIME ? name : `${name}@${cell.period}`;
      const row = rows.get(member) ?? [];
      row.push([key, fromUnits(cell, units)]);
      rows.set(member, row);
    }
  }
  if (group.kind !== 'matrix') return Object.fromEntries([...rows.values()].flat());
  return Object.fromEntries(Array.from(rows, ([activity, row]) => [activity, Object.fromEntries(row)]));
}

/** The written values by group and name. A period is a name of its own, such as `xp@2026-W52`, as are runs and cooldowns. */
export function recordToJson(type: RecordType, values: Values, clock: Clock): RecordValue {
  return Object.fromEntries(
    Array.from(type.groups.declared, ([name, group]) => [name, groupToJson(group, values, clock)]),
  );
}

function flatten(type: RecordType, json: unknown): [path: string, value: unknown][] {
  const within = ([path, part]: [string, unknown]): [string, unknown][] =>
    readEntries(part, path).map(([name, value]) => [`${path}.${name}`, value]);
  return readEntries(json, type.name).flatMap((group) =>
    type.select(group[0]).group.kind === 'matrix' ? within(group).flatMap(within) : within(group),
  );
}

/** Values from JSON, checked as a forced `set` is. */
export function recordFromJson(type: RecordType, json: unknown, context: UpdateContext): MemoryValues {
  const values = new MemoryValues();
  const steps = flatten(type, json).flatMap(([path, value]) => {
    const state = type.findState(path);
    if (state !== undefined) {
      values.put(state, { units: toStateUnits(state, value, path), reached: context.sequence });
      return [];
    }
    const { cell, period } = type.select(path);
    const isDropped =
      cell !== undefined && (cell.field.isDerived || isExpired(cell.field, namePeriod(period, context), context));
    return isDropped ? [] : [planStep(type, 'set', path, value)];
  });

  // Only the cells that the JSON names are kept, since loading unlocks nothing.
  const named = new Set(
    steps.flatMap(({ target }) => cellsNamedBy(target, namePeriod(target.period, context))).map(({ path }) => path),
  );
  for (const { cell, after } of applyPlan({ steps, force: true }, new MemoryValues(), context))
    if (named.has(cell.path)) values.put(cell, after);
  for (const { cell, after } of repairDerived(type.fields, values, context)) values.put(cell, after);
  return values;
}
