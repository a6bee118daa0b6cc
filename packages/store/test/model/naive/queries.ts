import { periodAt, shifted } from '../../../../core/test/naive/calendar.js';
import { byBytes } from '../../../../core/test/naive/moments.js';
import { fold, plus } from '../../../../core/test/naive/numbers.js';
import { get as read, placeAsked, ratioOf, unwrittenValue, valueAt } from '../../../../core/test/naive/read.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { holdersOf, matching, NOT_PROMISED } from './boards.js';
import { valuesAdder } from './rows.js';

export const get = ({ book, type, nowMs }, id, path) => read(book.subject(type, id).record, path, nowMs);

export const has = ({ book, type }, id) => book.subject(type, id).exists;

export const count = (scope, filter) => matching(scope, filter).length;

export function list(scope, { where, among, with: paths = [], limit = 100, after = '' } = {}) {
  const addValues = valuesAdder(scope, paths);
  return matching(scope, where)
    .filter(({ id }) => byBytes(id, after) > 0 && (among?.includes(id) ?? true))
    .slice(0, limit)
    .map(({ id, label }) => addValues({ id, label }));
}

export const find = (scope, where, page) => list(scope, { ...page, where }).map(({ id }) => id);

export function summary(scope, path, { where } = {}) {
  const place = placeAsked(scope.book.layouts[scope.type], path, scope.nowMs);
  if (place.options.type === 'flag' && ['value', 'preset'].includes(place.kind)) {
    const subjects = matching(scope, where);
    return { count: subjects.filter(({ record }) => valueAt(record, place)).length, of: subjects.length };
  }
  const values = holdersOf(scope, place, where)
    .map(({ value }) => value)
    .sort((a, b) => a - b);
  const count = values.length;
  const total = values.reduce(place.options.ratio ? (a, b) => a + b : plus, 0);
  const sum = place.options.type === 'time' ? null : total;
  if (count === 0) return { count, sum, min: null, max: null, mean: null, median: null, p90: null, p99: null };
  const median = (values[Math.floor((count - 1) / 2)] + values[Math.floor(count / 2)]) / 2;
  const [p90, p99] = [90, 99].map((percent) => values.find((_, index) => (index + 1) * 100 >= percent * count));
  return { count, sum, min: values[0], max: values.at(-1), mean: total / count, median, p90, p99 };
}

/** Everyone's values in one period, folded by the counter's rule. */
function everyonesValue(scope, place) {
  const layout = scope.book.layouts[scope.type];
  if (!place.options.ratio) {
    const holders = holdersOf(scope, place);
    if (place.options.rule === 'last' && holders.some(({ isUnplaced }) => isUnplaced)) throw new Refusal(NOT_PROMISED);
    const values = holders.map(({ value }) => value);
    return fold(place.options, values) ?? unwrittenValue(place);
  }
  const isExpired = layout.isExpired(place, scope.nowMs);
  const [top, bottom] = layout
    .partsOf(place)
    .map((part) => (isExpired ? unwrittenValue(part) : everyonesValue(scope, part)));
  return ratioOf(place.options, top, bottom) ?? 0;
}

export function series(scope, path, { every, from, to, id }) {
  const layout = scope.book.layouts[scope.type];
  const periodOf = (given) => (given instanceof Date ? periodAt(every, given.getTime(), layout.timeZone) : given);
  const last = periodOf(to ?? new Date(scope.nowMs));
  const points = [];
  for (
    let period = from === undefined ? shifted(last, -29) : periodOf(from);
    period <= last;
    period = shifted(period, 1)
  ) {
    const named = `${path}@${period}`;
    points.push({
      period,
      value: id === undefined ? everyonesValue(scope, layout.place(named)) : get(scope, id, named),
    });
  }
  return points;
}
