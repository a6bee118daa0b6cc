import { type Cell, ROLL_UP } from '../model/cell.js';
import { checkWindow } from '../model/check-window.js';
import { type Condition, limitAt, type Presence, readsOf, type Threshold } from '../model/condition.js';
import type { Field } from '../model/field.js';
import { comparableUnits, readUnits } from '../model/read-cell.js';
import type { CellSelection } from '../model/selection.js';
import { showValue } from '../model/time.js';
import { type Values, writtenNames } from '../model/values.js';
import type { Clock } from '../periods/calendar.js';
import { isExpired, namePeriod } from '../periods/clock.js';
import { listNames, show } from '../validation/messages.js';

/** The part of a condition that does not hold. */
export interface Unmet {
  readonly text: string;
  readonly path?: string | undefined;
  readonly limit?: number | undefined;
  readonly actual?: number | undefined;
}

/** The fields that say which open names a subject has, for a path that stands for all of them. */
export function keptFields({ parts }: Presence, clock: Clock): Field[] {
  return parts.flatMap(({ field, period }) => (isExpired(field, namePeriod(period, clock), clock) ? [] : field));
}

function isPresent(presence: Presence, values: Values, clock: Clock): boolean {
  const { needs, parts } = presence;
  let written: string[] | undefined;
  return parts[needs](({ field, members, period: unnamed }) => {
    const period = namePeriod(unnamed, clock);
    const names = members ?? (written ??= writtenNames(values, keptFields(presence, clock), [period]));
    return names[needs]((member) => readUnits(values, field.cell(member, period), clock) !== 0);
  });
}

/** The number that a threshold sees, or undefined for a value that meets none. */
export function comparable({ cell: allTime, period }: CellSelection, values: Values, clock: Clock): number | undefined {
  const cell = allTime.inPeriod(namePeriod(period, clock));
  const units = comparableUnits(values, cell, clock);
  return units === undefined ? undefined : units / cell.field.scale;
}

function missedThreshold(threshold: Threshold, values: Values, clock: Clock): Unmet | undefined {
  const { subject, bound } = threshold;
  const given = limitAt(threshold, clock);
  const actual = comparable(subject, values, clock);
  const limit = typeof given === 'number' ? given : comparable(given, values, clock);
  if (actual !== undefined && limit !== undefined && (bound === 'atLeast' ? actual >= limit : actual <= limit))
    return undefined;
  const shown = (value?: number): string =>
    value === undefined ? 'no value yet' : showValue(subject.cell.field, value);
  const wanted = typeof given === 'number' ? shown(given) : `${show(given.path)} (${shown(limit)})`;
  const text = `${show(subject.path)} must be ${bound === 'atLeast' ? 'at least' : 'at most'} ${wanted}, got ${shown(actual)}`;
  return { text, path: subject.path, limit, actual };
}

/** The first part of a condition that these values do not meet; undefined if they meet it all. */
export function findUnmet({ all, any, none, thresholds }: Condition, values: Values, clock: Clock): Unmet | undefined {
  const holds = (presence: Presence): boolean => isPresent(presence, values, clock);
  const absent = all.find((presence) => !holds(presence));
  if (absent !== undefined) return { text: `${show(absent.path)} must be set or not 0`, path: absent.path };
  if (any !== undefined && !any.some(holds)) {
    const paths = any.map(({ path }) => path);
    return { text: `one of [${listNames(paths)}] must be set or not 0`, path: paths[0] };
  }
  const present = none.find(holds);
  if (present !== undefined) return { text: `${show(present.path)} must be unset or 0`, path: present.path };
  for (const threshold of thresholds) {
    const missed = missedThreshold(threshold, values, clock);
    if (missed !== undefined) return missed;
  }
  return undefined;
}

/** A value that a condition reads in a period that is no longer kept, if there is one. */
export function findExpired(condition: Condition, clock: Clock): Cell | undefined {
  for (const { field, members, period: unnamed } of readsOf(condition)) {
    const period = namePeriod(unnamed, clock);
    const member = members?.[0] ?? ROLL_UP;
    if (isExpired(field, period, clock)) return field.cell(member, period);
    const streak = field.liveStreak;
    const counted = streak?.of.cell(member, namePeriod(streak.every, clock));
    if (counted !== undefined && isExpired(counted.field, counted.period, clock)) return counted;
  }
  return undefined;
}

/** Refuses a condition with a window that cannot be read whole. */
export function checkWindows(condition: Condition, clock: Clock): void {
  for (const { field, period, path } of readsOf(condition)) checkWindow(field, namePeriod(period, clock), path, clock);
}
