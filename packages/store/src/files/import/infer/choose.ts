import type { Rule } from '@statbook/core';
import type { RecordType } from '@statbook/core/internal/model';
import { LIMITS, nameFault } from '@statbook/core/internal/validation';
import { hintsOf, isClockName, type NameHint } from '../columns/column-names.js';
import type { Column } from './profile.js';

/** Why a column is left out, or what was guessed of it. */
export type Reason =
  | 'text'
  | 'oddCell'
  | 'lists'
  | 'empty'
  | 'index'
  | 'id'
  | 'longId'
  | 'rounded'
  | 'clock'
  | 'badName'
  | 'besideLong'
  | 'last'
  | 'bits'
  | 'constant'
  | 'doubtfulSum';

/** What a column becomes. */
export interface Choice {
  readonly column: Column;
  /** `names` is an open set of flags, for lists of their names. */
  readonly as: 'counter' | 'flag' | 'names' | 'nothing';
  readonly rule?: Rule | undefined;
  readonly reason?: Reason | undefined;
}

const YEARS = [1800, 2200] as const;
/** Unix seconds and milliseconds from 2001 to 2096. */
const TIMES = [
  [1e9, 4e9],
  [1e12, 4e12],
] as const;

const nothing = (column: Column, reason: Reason): Choice => ({ column, as: 'nothing', reason });

/** The hints that the values bear out. */
function hintsFor({ header, ownName, profile }: Column): NameHint[] {
  const { range, hasFractions, forms } = profile;
  const isWithin = ([min, max]: readonly [number, number]): boolean =>
    range.min >= min && range.max <= max && range.min <= range.max;
  const isWhole = !hasFractions && forms.size === 0;
  const holds: Partial<Record<NameHint, boolean>> = {
    lastIfYears: isWithin(YEARS),
    lastIfFractions: hasFractions,
    lastIfTimes: TIMES.some(isWithin),
    lastIfWhole: isWhole,
    index: isWhole,
    indexIfSerial: isWhole && profile.isSerial,
    id: !hasFractions,
  };
  return [...hintsOf(ownName), ...hintsOf(header)].filter((hint) => holds[hint] ?? true);
}

function chooseNumbers(column: Column, before: Column | undefined): Choice {
  const { profile, header, isAsked, isExported } = column;
  const hints = hintsFor(column);
  const isLast = column.holdsMeans || profile.forms.has('percentage') || hints.some((hint) => hint.startsWith('last'));
  const mayLeaveOut = !isAsked && !isExported;
  if (mayLeaveOut && hints.includes('indexIfSerial')) return nothing(column, 'index');
  if (mayLeaveOut && !isLast) {
    if (hints.includes('id')) return nothing(column, 'id');
    // Only the first column with no name is an index. Another is as likely to be a value.
    if (hints.includes('index') && !/^column (?!1$)|^Unnamed: (?!0)/.test(header)) return nothing(column, 'index');
    if (profile.forms.has('duration') && profile.isOnClock && isClockName(header, before?.header))
      return nothing(column, 'clock');
  }
  if (isLast) return { column, as: 'counter', rule: 'last', reason: 'last' };
  const isShare = profile.hasFractions && profile.range.min > 0 && profile.range.max <= 1;
  return { column, as: 'counter', reason: isShare || hints.includes('record') ? 'doubtfulSum' : undefined };
}

/** A 0 or 1 that could be either. Undefined where the columns beside it are to decide. */
function chooseBits(column: Column, before: Column | undefined): Choice | undefined {
  const { header, path = header, profile, hasJsonNumber, isExported } = column;
  if (path.startsWith('flags.')) return { column, as: 'flag' };
  const asNumbers = chooseNumbers(column, before);
  if (hasJsonNumber || isExported || path.startsWith('stats.')) return asNumbers;
  // "FIRST_PLACE" with 0 and 1 is a flag, but a rank that is 1 for everyone is a rank.
  if (
    asNumbers.as === 'nothing' ||
    (asNumbers.rule !== undefined && profile.kind === 'constant' && profile.range.max === 1)
  )
    return asNumbers;
  return profile.kind === 'bits' ? { column, as: 'flag', reason: 'bits' } : undefined;
}

function chooseText(column: Column): Choice {
  const { profile, path, isAsked } = column;
  if (profile.lists === profile.values)
    return path?.includes('.') === false ? { column, as: 'names' } : nothing(column, 'lists');
  // The import then names each cell that is no number.
  if (isAsked)
    return { ...chooseNumbers(column, undefined), as: column.path?.startsWith('flags.') ? 'flag' : 'counter' };
  if (profile.numbers === 0) return nothing(column, profile.odd.every(({ isLong }) => isLong) ? 'longId' : 'text');
  // A few words among numbers are gaps in them, but a number among many words is just another word.
  return nothing(column, profile.numbers * 2 >= profile.values || profile.odd.length === 1 ? 'oddCell' : 'text');
}

function chooseAlone(column: Column, before: Column | undefined, type: RecordType): Choice | undefined {
  const { header, path, profile, rule, isDeclared, isAsked } = column;
  if (isDeclared) return { column, as: type.fieldAt(path ?? '')?.isFlag === false ? 'counter' : 'flag' };
  if (column.isBesideLong && profile.kind !== 'text' && profile.kind !== 'empty') return nothing(column, 'besideLong');
  if (
    path === undefined &&
    (Buffer.byteLength(header) > LIMITS.nameBytes || nameFault(header, '') !== undefined) &&
    profile.kind !== 'text'
  )
    return nothing(column, 'badName');
  if (isAsked && profile.odd.some(({ isLong }) => isLong)) return { column, as: 'counter', rule, reason: 'rounded' };
  if (rule !== undefined) return { column, as: 'counter', rule };
  switch (profile.kind) {
    case 'empty':
      return isAsked ? { column, as: path?.startsWith('flags.') ? 'flag' : 'counter' } : nothing(column, 'empty');
    case 'text':
      return chooseText(column);
    case 'truths':
      return { column, as: 'flag' };
    case 'numbers':
      return chooseNumbers(column, before);
    case 'bits':
    case 'constant':
      return chooseBits(column, before);
  }
}

/** For each place, the kind of the nearest value before it. */
function kindsBefore(choices: readonly (Choice | undefined)[]): (Choice['as'] | undefined)[] {
  let kind: Choice['as'] | undefined;
  return choices.map((choice) => (kind = choice === undefined || choice.as === 'nothing' ? kind : choice.as));
}

/** A column of only 0, or only 1, is a flag among flags. Anywhere else it is a counter, which loses nothing. */
export function chooseAll(columns: readonly Column[], type: RecordType): Choice[] {
  const alone = columns.map((column, index) => chooseAlone(column, columns[index - 1], type));
  const [left, right] = [kindsBefore(alone), kindsBefore(alone.toReversed()).reverse()];
  return columns.map((column, index) => {
    const beside = [left[index], right[index]];
    const isFlag = beside.includes('flag') && !beside.includes('counter');
    if (alone[index] !== undefined) return alone[index];
    if (isFlag) return { column, as: 'flag', reason: 'bits' };
    const counter = chooseNumbers(column, undefined);
    return { ...counter, reason: counter.reason ?? 'constant' };
  });
}
