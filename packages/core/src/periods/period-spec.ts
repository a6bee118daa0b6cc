// The periods that a path can end in: `2026-W52`, `week`, `week-1`, `4weeks`, and two of the first three with `..`.
import { parsePeriod, type PeriodUnit } from './period.js';
import { WINDOW_MARK } from './window.js';

const RELATIVE = /^(minute|hour|day|week|month|year)(?:-(\d{1,15}))?$/;
const COUNTED = /^(\d{1,15})(minute|hour|day|week|month|year)s?$/;
const MAX_SPECS_CACHED = 1000;

/** One period: by its index, or by how many periods it lies after the current one, which is 0 or less. */
export interface PeriodRef {
  readonly unit: PeriodUnit;
  readonly isRelative: boolean;
  readonly index: number;
}

/** A period, or with `last` a window, as it is written. */
export interface PeriodSpec {
  readonly first: PeriodRef;
  readonly last: PeriodRef | undefined;
}

function parseRef(text: string): PeriodRef | undefined {
  const [, unit, ago = 0] = RELATIVE.exec(text) ?? [];
  if (unit !== undefined) return { unit: unit as PeriodUnit, isRelative: true, index: 0 - +ago };
  const named = parsePeriod(text);
  return named && { ...named, isRelative: false };
}

function parse(text: string): PeriodSpec | undefined {
  const [, count, unit] = COUNTED.exec(text) ?? [];
  if (count !== undefined) {
    const last = { unit: unit as PeriodUnit, isRelative: true, index: 0 };
    return { first: { ...last, index: 1 - +count }, last };
  }
  const ends = text.split(WINDOW_MARK).map(parseRef);
  const [first, last] = ends;
  return first === undefined || ends.length > 2 || ends.includes(undefined) ? undefined : { first, last };
}

const specs = new Map<string, PeriodSpec | undefined>();

/** Reads what follows the `@` of a path. Undefined if it is no period or window. */
export function parsePeriodSpec(text: string): PeriodSpec | undefined {
  let spec = specs.get(text);
  if (spec === undefined) {
    if (specs.size >= MAX_SPECS_CACHED) specs.clear();
    specs.set(text, (spec = parse(text)));
  }
  return spec;
}

/** How many periods a spec holds, unless that depends on the time. */
export function fixedLengthOf({ first, last = first }: PeriodSpec): number | undefined {
  return first.isRelative === last.isRelative ? last.index - first.index + 1 : undefined;
}
