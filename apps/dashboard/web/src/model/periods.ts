import type { PeriodUnit } from '@statbook/core';
import { type Field, PERIOD_UNITS, periodToRead, ROLL_UP, SOLE_MEMBER } from '@statbook/core/internal/model';
import { unlessRefused } from '@statbook/core/internal/validation';
import type { OpenBook } from './book-context.js';
import { pathOf, withPeriod } from './catalog.js';

/** The windows that pickers offer. An address may name any other. */
const WINDOWS = ['5minutes', '15minutes', '60minutes', '6hours', '24hours', '7days', '30days', '4weeks', '12months'];

/** The units that any of some fields has, shortest first. */
export const unitsOf = (...fields: readonly Field[]): PeriodUnit[] =>
  PERIOD_UNITS.filter((unit) => fields.some(({ periods }) => periods.includes(unit)));

/** The unit to draw a trend by. Days say more at a glance than the last half hour does. */
export function mainUnitOf(field: Field): PeriodUnit | undefined {
  return (['day', 'hour'] as const).find((unit) => field.periods.includes(unit)) ?? unitsOf(field)[0];
}

/** Whether a field has a period, and keeps all of it if it is a window. */
export function canRead({ catalog: { type }, nowMs }: OpenBook, field: Field, period: string): boolean {
  const path = withPeriod(pathOf(field, field.kind === 'counter' ? SOLE_MEMBER : ROLL_UP), period);
  return unlessRefused(() => periodToRead(type.select(path), type.calendar.clockAt(nowMs()))) !== undefined;
}

/** The usual windows that any of some fields can give. */
export const windowsOf = (book: OpenBook, ...fields: readonly Field[]): string[] =>
  WINDOWS.filter((period) => fields.some((field) => canRead(book, field, period)));
