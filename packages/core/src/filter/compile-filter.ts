import type { Condition, Presence, Threshold } from '../model/condition.js';
import type { Group } from '../model/group.js';
import type { RecordType } from '../model/record-type.js';
import { type CellSelection, EVERY_PERIOD, selectCell, type Selection, selectProperty } from '../model/selection.js';
import { badTime, parseTime } from '../model/time.js';
import { withoutNoise } from '../model/units.js';
import { parseOffset } from '../periods/duration.js';
import { passes, StatbookError } from '../validation/errors.js';
import { checkLimit, LIMITS } from '../validation/limits.js';
import { badPath, show } from '../validation/messages.js';
import { accept, readOptions } from '../validation/options.js';

const filterSchema = {
  all: accept.strings,
  any: accept.strings,
  none: accept.strings,
  atLeast: accept.object,
  atMost: accept.object,
};

/** What the paths of a filter are read against. */
type Scope = Pick<RecordType, 'select' | 'calendar'>;

function compilePresence(type: Scope, path: string, ofGroup: Presence['needs']): Presence {
  const { kind, fields, members, period, cell } = type.select(path);
  if (period === EVERY_PERIOD)
    throw new StatbookError('BAD_VALUE', `A filter reads one period, got ${show(path)}.`, { path });
  if (cell !== undefined)
    return { path, needs: 'some', parts: [{ field: cell.field, members: [cell.member], period }] };
  const needs = kind === 'preset' ? 'every' : kind === 'exclusive' ? 'some' : ofGroup;
  return {
    path,
    needs,
    parts: fields.filter(({ isDerived }) => !isDerived).map((field) => ({ field, members, period })),
  };
}

function selectNumber(type: Scope, path: string): CellSelection {
  const selection = selectCell(type, path);
  if (!selection.cell.isFlag) return selection;
  throw badPath(path, 'is a flag, which has no threshold. Test it with "all", "any" or "none".');
}

function compileTime(type: Scope, subject: CellSelection, bound: Threshold['bound'], limit: unknown): Threshold {
  const time = parseTime(type.calendar, limit);
  if (time !== undefined) return { subject, bound, limit: time.amount, isRelative: time.isRelative };
  const isPath = typeof limit === 'string' && (/^\D.*\./.test(limit) || passes(() => type.select(limit)));
  if (isPath) return { subject, bound, limit: selectNumber(type, limit) };
  throw badTime(subject.path, limit);
}

function compileThreshold(type: Scope, bound: Threshold['bound'], path: string, limit: unknown): Threshold {
  const subject = selectNumber(type, path);
  if (typeof limit === 'number' && Number.isFinite(limit))
    return { subject, bound, limit: withoutNoise(subject.cell.field, limit) };
  if (subject.cell.field.isTime) return compileTime(type, subject, bound, limit);
  if (typeof limit === 'string' && parseOffset(limit) !== undefined && !passes(() => selectNumber(type, limit)))
    throw badPath(path, `is no time, so it cannot be compared with ${show(limit)}. Declare it with type: "time".`);
  if (typeof limit === 'string' && Number.isNaN(Number(limit)))
    return { subject, bound, limit: selectNumber(type, limit) };
  throw new StatbookError(
    'BAD_VALUE',
    `"${bound}" of ${show(path)} takes a finite number or a path, got ${show(limit)}.`,
    { path, actual: limit },
  );
}

/** Checks a filter from outside and resolves its paths. */
export function compileFilter(type: Scope, filter: unknown): Condition {
  const { all = [], any, none = [], atLeast = {}, atMost = {} } = readOptions(filterSchema, filter, 'filter');
  const [min, max] = [Object.entries(atLeast), Object.entries(atMost)];
  checkLimit(
    all.length + (any?.length ?? 0) + none.length + min.length + max.length,
    LIMITS.pathsPerUpdate,
    'paths in a filter',
  );
  return {
    all: all.map((path) => compilePresence(type, path, 'every')),
    any: any?.map((path) => compilePresence(type, path, 'some')),
    none: none.map((path) => compilePresence(type, path, 'some')),
    thresholds: [
      ...min.map(([path, limit]) => compileThreshold(type, 'atLeast', path, limit)),
      ...max.map(([path, limit]) => compileThreshold(type, 'atMost', path, limit)),
    ],
  };
}

/** As `compileFilter`, for the unlock of a matrix flag, whose paths are the properties of any one activity. */
export function compilePropertyFilter({ name, calendar }: RecordType, group: Group, filter: unknown): Condition {
  const select = (path: string): Selection => selectProperty(group, path, `${name}.${group.name}`);
  return compileFilter({ select, calendar }, filter);
}
