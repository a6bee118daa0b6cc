import { type Cell, ROLL_UP } from '../model/cell.js';
import type { Condition, NonZero } from '../model/condition.js';
import type { Unlock } from '../model/field.js';

/**
 * How a value bears on unlocks: `none` if no unlock reads it; `up` or `down` if moving that way can only bring
 * flags nearer, however far they cascade; else `both`.
 */
export type Direction = 'none' | 'up' | 'down' | 'both';

const OPPOSITE = { up: 'down', down: 'up' } as const;

function isRead(cell: Cell, { field, members }: Pick<NonZero, 'field' | 'members'>): boolean {
  const isOfField = field === cell.field || field.ratio?.includes(cell.field) === true;
  return isOfField && (members === undefined || members.includes(cell.member) || members.includes(ROLL_UP));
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
      if (isRead(cell, { field, members: [member] })) yield field.ratio === undefined ? direction : 'both';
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
