// What each query should answer, by filtering and sorting every subject.
import type { Filter } from '@statbook/core';
import type { RankOptions } from '@statbook/store';
import { byteOrder, type NaiveBook, numbersOf } from './naive-book.js';

/** @param path With any period by name. */
function holders(book: NaiveBook, path: string, where?: Filter, among?: readonly string[]) {
  return book.matching(where).flatMap(({ id, label, record, reached }) => {
    const held = reached.get(path);
    const isOnBoard = held !== undefined && (among?.includes(id) ?? true);
    // A period may have expired since the subject was last written.
    return isOnBoard && (!path.includes('@') || numbersOf(record).has(path)) ? [{ id, label, ...held }] : [];
  });
}

export function boardOf(book: NaiveBook, path: string, options: RankOptions) {
  const { ties = 'shared', order = path.startsWith('stats.lap') ? 'asc' : 'desc', where, among } = options;
  const sign = order === 'asc' ? 1 : -1;
  const rows = holders(book, path, where, among).sort(
    (a, b) => sign * (a.value - b.value) || a.turn - b.turn || byteOrder(a.id, b.id),
  );
  return rows.map(({ id, label, value }, index) => {
    const better = rows.map((row) => row.value).filter((other) => sign * (other - value) < 0);
    const ahead = { shared: better.length, dense: new Set(better).size, first: index }[ties];
    return { rank: ahead + 1, id, value, ...(label !== undefined && { label }) };
  });
}

export function windowOf<Row extends { id: string }>(board: Row[], id: string, limit: number) {
  const index = board.findIndex((row) => row.id === id);
  const start = Math.max(0, Math.min(index - Math.floor((limit - 1) / 2), board.length - limit));
  return index === -1 ? [] : board.slice(start, start + limit);
}

const sumOf = (values: number[]) => values.reduce((sum, value) => sum + value, 0);

export function summaryOf(book: NaiveBook, path: string, where?: Filter) {
  const values = holders(book, path, where).map(({ value }) => value);
  values.sort((a, b) => a - b);
  const count = values.length;
  const sum = sumOf(values);
  if (count === 0) return { count, sum, min: null, max: null, mean: null, median: null, p90: null, p99: null };
  const median = (values[Math.floor((count - 1) / 2)] + values[Math.floor(count / 2)]) / 2;
  const [p90, p99] = [90, 99].map((percent) => values.find((_, index) => (index + 1) * 100 >= percent * count));
  return { count, sum, min: values[0], max: values.at(-1), mean: sum / count, median, p90, p99 };
}

/** Everyone's value in one period, folded by the counter's rule. */
export function foldedValue(book: NaiveBook, path: string): number {
  if (path.includes('winRate')) {
    const [wins, played] = ['wins', 'played'].map((part) => foldedValue(book, path.replace('winRate', part)));
    return played === 0 ? 0 : wins / played;
  }
  const values = holders(book, path)
    .sort((a, b) => a.turn - b.turn || byteOrder(a.id, b.id))
    .map(({ value }) => value);
  if (values.length === 0) return 0;
  if (path.includes('.lap')) return Math.min(...values);
  if (path.includes('.best')) return Math.max(...values);
  return path.includes('.heat') ? values[values.length - 1] : sumOf(values);
}
