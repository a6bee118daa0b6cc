// What may follow the `@` of a path.
import type { PeriodUnit } from '../periods/period.js';

type DayName = `${number}-${number}-${number}`;

interface PeriodNames {
  minute: `${DayName}T${number}:${number}Z`;
  hour: `${DayName}T${number}Z`;
  day: DayName;
  week: `${number}-W${number}`;
  month: `${number}-${number}`;
  year: `${number}`;
}

type OnePeriod<Unit extends PeriodUnit> = Unit | `${Unit}-${number}` | PeriodNames[Unit];

/** `Then` if text is of a form, or is a template such as `${string}` that could be. */
type IfMayBe<Text, Form, Then> = [Extract<Form, Text> | Extract<Text, Form>] extends [never] ? never : Then;

/** Whether a suffix is one period or a window, of one of the units; `never` if it is neither. */
export type SpanOf<Suffix, Unit> = Unit extends PeriodUnit
  ? Suffix extends `${infer From}..${infer To}`
    ? IfMayBe<From, OnePeriod<Unit>, IfMayBe<To, OnePeriod<Unit>, 'window'>>
    : IfMayBe<Suffix, OnePeriod<Unit>, 'period'> | IfMayBe<Suffix, `${number}${Unit}${'' | 's'}`, 'window'>
  : never;

interface SampleWindows {
  minute: '5minutes';
  hour: '24hours';
  day: '7days';
  week: '4weeks';
  month: '12months';
  year: '2years';
}

/** One suffix of each form, for an editor to offer. */
export type SampleSuffix<Unit, Span> = Unit extends PeriodUnit
  ? Unit | `${Unit}-1` | (Span extends 'window' ? SampleWindows[Unit] : never)
  : never;

type Digit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;
type Dotted = `${string}.${string}`;

/** Whether what follows the last `@` is a suffix. If it has a dot and is no range, the `@` is part of an activity. */
export type IsSuffix<Text> = Text extends `${infer From}..${infer To}`
  ? [IsRangeEnd<From>, IsRangeEnd<To>] extends [true, true]
    ? true
    : false
  : Text extends Dotted
    ? false
    : true;

type IsRangeEnd<Text> = Text extends Dotted
  ? false
  : string extends Text
    ? true
    : Text extends `${Digit}${string}` | OnePeriod<PeriodUnit>
      ? true
      : false;
