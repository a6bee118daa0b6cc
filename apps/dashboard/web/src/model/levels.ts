import { baselineOf, type Field } from '@statbook/core/internal/model';
import { fieldTitle } from './catalog.js';
import { formatFigure, formatNumber, formatValue } from './format.js';

/** The way from a level to the next. */
export interface NextLevel {
  readonly level: number;
  /** The field that it follows, and how much more of that it takes. */
  readonly of: Field;
  readonly missing: number;
  /** From 0 to 1. */
  readonly fraction: number;
}

/**
 * Undefined at the top level, and for a field that is no level.
 * @param valueOf Gives a field's value in the same subject and activity, or undefined while it is unwritten.
 */
export function nextLevelOf(
  field: Field,
  member: string,
  valueOf: (field: Field) => number | undefined,
): NextLevel | undefined {
  if (field.levels === undefined) return undefined;
  const { of, thresholds } = field.levels;
  const read = (each: Field): number => valueOf(each) ?? (baselineOf(each.cell(member)) ?? 0) / each.scale;
  const [level, amount] = [read(field), read(of)];
  const passed = level - field.initial;
  const [from = Math.min(0, amount), to] = [thresholds[passed - 1], thresholds[passed]];
  if (to === undefined) return undefined;
  return { level: level + 1, of, missing: to - amount, fraction: to > from ? (amount - from) / (to - from) : 0 };
}

export function nextLevelWords({ level, of, missing }: NextLevel): string {
  const amount = of.streak
    ? formatValue(missing, of)
    : `${of.isExact ? formatNumber(missing, of) : formatFigure(missing)} ${fieldTitle(of)}`;
  return `${amount} to level ${formatNumber(level)}`;
}
