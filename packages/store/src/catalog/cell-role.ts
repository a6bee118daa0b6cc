import { ALL_TIME, ROLL_UP } from '@statbook/core/internal/model';
import type { FieldRow } from '../db/tables.js';

/** Whether a field holds what users wrote, as against what follows from it. */
export function holdsValues({ holds }: Pick<FieldRow, 'holds'>): boolean {
  return holds === 'exact' || holds === 'float' || holds === 'flag' || holds === 'time';
}

/**
 * What a stored cell is, even after its field has left the schema.
 * `state` is the start of a cooldown or a run of a streak, which nothing else could tell again.
 */
export function roleOf(field: Pick<FieldRow, 'holds'>, member: string, period: string): 'value' | 'derived' | 'state' {
  if (member === ROLL_UP) return 'derived';
  if (holdsValues(field)) return 'value';
  return field.holds === 'cooldown' || (field.holds === 'streak' && period !== ALL_TIME) ? 'state' : 'derived';
}
