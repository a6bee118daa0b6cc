import { checkWindows, matches } from '../../../../core/test/naive/filter.js';
import { byBytes, byMoment } from '../../../../core/test/naive/moments.js';
import { numberAt, placeAsked } from '../../../../core/test/naive/read.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { valuesAdder } from './rows.js';

/** Stands for an answer that the manual leaves open. */
export const NOT_PROMISED = 'any answer';

export function matching({ book, type, nowMs }, filter) {
  checkWindows(book.layouts[type], filter, { nowMs });
  return book.everyone(type).filter(({ record }) => matches(record, filter, { nowMs }));
}

/** The subjects that have written a number, in the order in which they reached it. */
export function holdersOf(scope, place, where) {
  return matching(scope, where)
    .map((subject) => ({ subject, ...numberAt(subject.record, place, scope.nowMs) }))
    .filter(({ isOnBoard }) => isOnBoard)
    .map(({ subject, value }) => ({
      id: subject.id,
      label: subject.label,
      value,
      reached: subject.reached(place, scope.nowMs),
      isUnplaced: subject.isUnplaced(place, scope.nowMs),
    }))
    .sort((a, b) => byMoment(a.reached, b.reached) || byBytes(a.id, b.id));
}

/** The whole board from `offset` on. The real one is read page by page. */
export function top(scope, path, { ties = 'shared', order, where, among, offset, with: paths } = {}) {
  const addValues = valuesAdder(scope, paths);
  const place = placeAsked(scope.book.layouts[scope.type], path, scope.nowMs);
  const sign = (order ?? (place.options.rule === 'min' ? 'asc' : 'desc')) === 'asc' ? 1 : -1;
  const rows = holdersOf(scope, place, where)
    .filter(({ id }) => among?.includes(id) ?? true)
    .sort((a, b) => sign * (a.value - b.value));
  const isTied = (row) => rows.some((other) => other !== row && other.value === row.value);
  if (rows.some((row) => row.isUnplaced && isTied(row))) throw new Refusal(NOT_PROMISED);
  const ranked = rows.map(({ id, label, value }, index) => {
    const better = rows.map((row) => row.value).filter((other) => sign * (other - value) < 0);
    const ahead = { shared: better.length, dense: new Set(better).size, first: index }[ties];
    return { rank: ahead + 1, id, value, label };
  });
  return ranked.slice(offset).map(addValues);
}

export function rank(scope, id, path, options) {
  const board = top(scope, path, options);
  const row = board.find((one) => one.id === id);
  return row === undefined ? null : { rank: row.rank, value: row.value, of: board.length };
}

export function around(scope, id, path, { limit = 10, ...options } = {}) {
  const board = top(scope, path, options);
  const index = board.findIndex((row) => row.id === id);
  const start = Math.max(0, Math.min(index - Math.floor((limit - 1) / 2), board.length - limit));
  return index === -1 ? [] : board.slice(start, start + limit);
}
