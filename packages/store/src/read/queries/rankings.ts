import * as z from 'zod/mini';
import { StatbookError } from '@statbook/core';
import { accept, checkId, type Options, readOptions } from '@statbook/core/internal/validation';
import type { AroundOptions, BoardRow, RankOptions, Standing, Ties, TopOptions } from '../../api/queries.js';
import type { ReadSession } from '../../db/database.js';
import type { CachedScope } from '../cache/cached-scope.js';
import { RankCache } from '../cache/rank-cache.js';
import type { ValueCounts } from '../cache/value-counts.js';
import { type Ahead, type Board, boardOf, type BoardPosition, type PositionRow } from '../sql/board.js';
import { numberColumn } from '../sql/column.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { limitSchema, pageSize, readCursor, writeCursor } from './options.js';
import { RowPaths } from './row-values.js';

const DEFAULT_ROWS = 10;

const rankSchema = {
  ties: accept.oneOf(['shared', 'dense', 'first']),
  order: accept.oneOf(['asc', 'desc']),
  where: accept.object,
  among: accept.strings,
};
const aroundSchema = { ...rankSchema, limit: limitSchema, with: accept.strings };
const topSchema = { ...aroundSchema, after: accept.string, offset: accept.integer(0) };
const cursorSchema = z.tuple([z.number(), z.int(), z.string().check(z.regex(/^[^\0]*$/))]);

/** A row's rank under each rule for ties. */
type Ranks = Record<Ties, number>;

const FIRST: Ranks = { shared: 1, dense: 1, first: 1 };

/** What is asked of some rows of a board. */
interface Page {
  readonly limit: number;
  readonly ties: Ties;
  readonly paths: RowPaths | undefined;
}

/** A board in one snapshot. */
interface BoardSnapshot {
  readonly board: Board;
  readonly session: ReadSession;
  readonly counts: ValueCounts | undefined;
}

function boardFor(scope: QueryScope, path: string, { where, among, order }: Options<typeof rankSchema>): Board {
  for (const id of among ?? []) checkId(id);
  return boardOf(numberColumn(scope, path, where, among), order);
}

function pageOf(scope: QueryScope, given: Options<typeof aroundSchema>): Page {
  const { limit = DEFAULT_ROWS, ties = 'shared' } = given;
  return { limit: pageSize(limit), ties, paths: given.with && new RowPaths(scope, given.with) };
}

function positionOf({ column }: Board, cursor: string): BoardPosition {
  const [units, reached, subject] = readCursor(cursorSchema, cursor);
  return { key: units * column.sign, reached, subject };
}

function read<T>(scope: CachedScope, board: Board, work: (snapshot: BoardSnapshot) => Promise<T>): Promise<T> {
  const { column } = board;
  const start = (session: ReadSession, cache?: RankCache): Promise<T> =>
    work({ board, session, counts: cache?.counts });
  if (!column.isIndexed || !column.isWhole || column.isComputed)
    return inSnapshot(scope, column.isShort ? 'read' : 'scan', start);
  return scope.ranks.use(
    scope,
    { name: column.cell.path, build: (session) => RankCache.build(session, column) },
    start,
  );
}

async function aheadOf({ board, session, counts }: BoardSnapshot, { key }: BoardPosition): Promise<Ahead> {
  return (
    counts?.ahead(key, board.isAscending) ?? (await session.run(board.ahead({ key })))[0] ?? { subjects: 0, values: 0 }
  );
}

/** Counting the ties ahead costs by their number, so `first` is true only where it is asked for. */
async function ranksOf(snapshot: BoardSnapshot, position: BoardPosition, countsTies: boolean): Promise<Ranks> {
  const { subjects, values } = await aheadOf(snapshot, position);
  const [tied] = countsTies ? await snapshot.session.run(snapshot.board.tiedAhead(position)) : [];
  return { shared: subjects + 1, dense: values + 1, first: subjects + (tied?.count ?? 0) + 1 };
}

function numbered({ column }: Board, rows: readonly PositionRow[], ties: Ties, start: Ranks): BoardRow[] {
  const ranks = { ...start };
  return rows.map(({ key, reached, subject, label }, index) => {
    const previous = rows[index - 1];
    if (previous !== undefined) ranks.first++;
    if (previous !== undefined && previous.key !== key) [ranks.shared, ranks.dense] = [ranks.first, ranks.dense + 1];
    const [rank, value, cursor] = [
      ranks[ties],
      column.valueAt(key),
      writeCursor([key * column.sign, reached, subject]),
    ];
    return label === null ? { rank, id: subject, value, cursor } : { rank, id: subject, value, label, cursor };
  });
}

async function numberedAnywhere(
  snapshot: BoardSnapshot,
  rows: readonly PositionRow[],
  ties: Ties,
): Promise<BoardRow[]> {
  const [first] = rows;
  return first === undefined
    ? []
    : numbered(snapshot.board, rows, ties, await ranksOf(snapshot, first, ties !== 'dense'));
}

function withValues(session: ReadSession, rows: BoardRow[], paths: RowPaths | undefined): Promise<BoardRow[]> {
  return paths?.addTo(session, rows) ?? Promise.resolve(rows);
}

/** Where an index has the rows in order, and each value is one cell, a single statement reads it all. */
async function firstPage(scope: QueryScope, board: Board, { limit, ties, paths }: Page): Promise<BoardRow[]> {
  const { isIndexed, isWhole, isShort } = board.column;
  const isQuick = isShort || (isIndexed && isWhole && board.isAscending);
  const cells = paths?.cells;
  if (isQuick && (paths === undefined || cells !== undefined)) {
    const found = await scope.database.queryOnce(cells ? board.firstWith(cells, limit) : board.first({ limit }));
    if (found[0]?.revision === scope.revision) {
      const rows = numbered(board, found, ties, FIRST);
      if (paths === undefined) return rows;
      return rows.map((row, place) => Object.assign(row, { values: paths.fromUnits((at) => found[place]?.[at]) }));
    }
  }
  return inSnapshot(scope, isQuick ? 'read' : 'scan', async (session) =>
    withValues(session, numbered(board, await session.run(board.first({ limit })), ties, FIRST), paths),
  );
}

/** With the counts of a board's values at hand, only the ties of the first row have to be passed over. */
async function pageAt(snapshot: BoardSnapshot, offset: number, { limit, ties }: Page): Promise<BoardRow[]> {
  const { board, session, counts } = snapshot;
  const { isAscending } = board;
  const key = counts ? counts.keyAt(offset, isAscending) : Number.MAX_VALUE * (isAscending ? -1 : 1);
  if (key === undefined) return [];
  const skipped = counts?.ahead(key, isAscending).subjects ?? 0;
  const rows = await session.run(board.skipping({ key, offset: offset - skipped, limit }));
  const [first] = rows;
  const ranks = first === undefined || ties === 'first' ? FIRST : await ranksOf(snapshot, first, false);
  return numbered(board, rows, ties, { ...ranks, first: offset + 1 });
}

export async function top(scope: CachedScope, path: string, options: TopOptions<unknown, string>): Promise<BoardRow[]> {
  const given = readOptions(topSchema, options, 'options');
  const { after, offset = 0 } = given;
  if (after !== undefined && given.offset !== undefined)
    throw new StatbookError('USAGE', 'A page starts at an "offset" or comes "after" a cursor. Give only one of them.');
  const board = boardFor(scope, path, given);
  const page = pageOf(scope, given);
  if (after === undefined && offset === 0) return firstPage(scope, board, page);
  const start = after === undefined ? undefined : positionOf(board, after);
  return read(scope, board, async (snapshot) => {
    const { session } = snapshot;
    const rows = await (start === undefined
      ? pageAt(snapshot, offset, page)
      : numberedAnywhere(snapshot, await session.run(board.after({ ...start, limit: page.limit })), page.ties));
    return withValues(session, rows, page.paths);
  });
}

export async function rank(
  scope: CachedScope,
  id: string,
  path: string,
  options: RankOptions,
): Promise<Standing | null> {
  checkId(id);
  const given = readOptions(rankSchema, options, 'options');
  const { ties = 'shared' } = given;
  const board = boardFor(scope, path, given);
  return read(scope, board, async (snapshot) => {
    const { session, counts } = snapshot;
    const [position] = await session.run(board.positionOf({ subject: id }));
    if (position === undefined) return null;
    const ranks = await ranksOf(snapshot, position, ties === 'first');
    const of = counts?.subjects ?? (await session.run(board.size({})))[0]?.count ?? 0;
    return { rank: ranks[ties], value: board.column.valueAt(position.key), of };
  });
}

export async function around(
  scope: CachedScope,
  id: string,
  path: string,
  options: AroundOptions<unknown, string>,
): Promise<BoardRow[]> {
  checkId(id);
  const given = readOptions(aroundSchema, options, 'options');
  const board = boardFor(scope, path, given);
  const { limit: size, ties, paths } = pageOf(scope, given);
  return read(scope, board, async (snapshot) => {
    const { session } = snapshot;
    const [position] = await session.run(board.positionOf({ subject: id }));
    if (position === undefined || size === 0) return [];
    const page = { ...position, limit: size - 1 };
    const [above, below] = await Promise.all([session.run(board.before(page)), session.run(board.after(page))]);
    // Near either end of the board, the window slides so as to stay full.
    const countAbove = Math.min(above.length, Math.max(Math.floor(page.limit / 2), page.limit - below.length));
    const rows = [...above.slice(0, countAbove).reverse(), position, ...below.slice(0, page.limit - countAbove)];
    return withValues(session, await numberedAnywhere(snapshot, rows, ties), paths);
  });
}
