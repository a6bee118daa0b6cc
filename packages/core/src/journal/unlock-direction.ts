import { type Cell, ROLL_UP, SOLE_MEMBER } from '../model/cell.js';
import type { Condition, NonZero } from '../model/condition.js';
import type { Field, Unlock } from '../model/field.js';

/**
 * How a value bears on unlocks: `none` if no unlock reads it; `up` or `down` if moving that way can only bring
 * flags nearer, however far they cascade; else `both`.
 */
export type Direction = 'none' | 'up' | 'down' | 'both';

const OPPOSITE = { up: 'down', down: 'up' } as const;

const follows = (field: Field, source: Field): boolean =>
  field === source || field.sources.some((part) => follows(part, source));

function isRead(cell: Cell, { field, members }: Pick<NonZero, 'field' | 'members'>): boolean {
  // In the unlock of a matrix flag, `SOLE_MEMBER` stands for any activity.
  const isOfMember = (member: string): boolean =>
    member === cell.member || member === ROLL_UP || member === SOLE_MEMBER;
  return (
    follows(field, cell.field) && (members === undefined || cell.member === SOLE_MEMBER || members.some(isOfMember))
  );
}

/**
 * Whether a field only ever moves the same way as the one that it follows from. A streak may start or be cut at 0, and
 * a first best time, though it counts as a step down, can raise what follows it.
 */
function rises({ ratio, streak, sources }: Field): boolean {
  if (ratio !== undefined || (streak !== undefined && (streak.atLeast ?? 0) <= 0)) return false;
  return sources.every((source) => source.rule !== 'min' && rises(source));
}

function* directionsIn({ all, any = [], none, thresholds }: Condition, cell: Cell): Generator<Direction> {
  for (const presence of [...all, ...any, ...none]) {
    if (!presence.parts.some((part) => isRead(cell, part))) continue;
    // A number is "not 0" on either side of 0.
    yield cell.field.kind !== 'flags' ? 'both' : none.includes(presence) ? 'down' : 'up';
  }
  for (const { subject, bound, limit } of thresholds) {
    const towards = bound === 'atLeast' ? 'up' : 'down';
    for (const [side, direction] of [
      [subject, towards],
      [limit, OPPOSITE[towards]],
    ] as const) {
      if (typeof side === 'number') continue;
      const { field, member } = side.cell;
      if (isRead(cell, { field, members: [member] })) yield rises(field) ? direction : 'both';
    }
  }
}

function findDirection(cell: Cell): Direction {
  const found = new Set<Direction>();
  const reached = new Set<Unlock>();
  for (const { unlock } of cell.field.triggers) {
    for (const direction of directionsIn(unlock.condition, cell)) {
      found.add(direction);
      reached.add(unlock);
    }
  }
  for (const { flag } of reached) {
    for (const { unlock } of flag.field.triggers) {
      for (const direction of directionsIn(unlock.condition, flag)) {
        // One flag stands in the way of another, so it matters which is earned first.
        if (direction !== 'up') return 'both';
        reached.add(unlock);
      }
    }
  }
  // An unlock that compares with `now` may hold at one step and no longer at the next.
  if ([...reached].some(({ condition }) => condition.thresholds.some(({ isRelative }) => isRelative))) return 'both';
  const [direction = 'none'] = found;
  return found.size > 1 ? 'both' : direction;
}

const directions = new WeakMap<Cell, Direction>();

export function unlockDirection(cell: Cell): Direction {
  if (cell.field.triggers.length === 0) return 'none';
  let direction = directions.get(cell);
  if (direction === undefined) directions.set(cell, (direction = findDirection(cell)));
  return direction;
}
