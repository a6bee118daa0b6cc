import * as z from 'zod/mini';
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

const DEFAULT_ROWS = 10;

const rankSchema = {
  ties: accept.oneOf(['shared', 'dense', 'first']),
  order: accept.oneOf(['asc', 'desc']),
  where: accept.object,
  among: accept.strings,
};
const aroundSchema = { ...rankSchema, limit: limitSchema };
const topSchema = { ...aroundSchema, after: accept.string };
const cursorSchema = z.tuple([z.number(), z.int(), z.string().check(z.regex(/^[^\0]*$/))]);

/** A row's rank under each rule for ties. */
type Ranks = Record<Ties, number>;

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

async function firstRows(scope: QueryScope, board: Board, limit: number): Promise<PositionRow[]> {
  const { isIndexed, isWhole, isShort } = board.column;
  const page = board.first({ limit });
  if (!isShort && !(isIndexed && isWhole && board.isAscending))
    return inSnapshot(scope, 'scan', (session) => session.run(page));
  const rows = await scope.database.queryOnce(page);
  if (rows[0]?.revision === scope.revision) return rows;
  return inSnapshot(scope, 'read', (session) => session.run(page));
}

export async function top(scope: CachedScope, path: string, options: TopOptions): Promise<BoardRow[]> {
  const given = readOptions(topSchema, options, 'options');
  const { ties = 'shared', after } = given;
  const limit = pageSize(given.limit ?? DEFAULT_ROWS);
  const board = boardFor(scope, path, given);
  const { column } = board;
  if (after === undefined)
    return numbered(board, await firstRows(scope, board, limit), ties, { shared: 1, dense: 1, first: 1 });
  const [units, reached, subject] = readCursor(cursorSchema, after);
  const page = board.after({ key: units * column.sign, reached, subject, limit });
  return read(scope, board, async (snapshot) => numberedAnywhere(snapshot, await snapshot.session.run(page), ties));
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
  options: AroundOptions,
): Promise<BoardRow[]> {
  checkId(id);
  const given = readOptions(aroundSchema, options, 'options');
  const size = pageSize(given.limit ?? DEFAULT_ROWS);
  const board = boardFor(scope, path, given);
  return read(scope, board, async (snapshot) => {
    const { session } = snapshot;
    const [position] = await session.run(board.positionOf({ subject: id }));
    if (position === undefined || size === 0) return [];
    const page = { ...position, limit: size - 1 };
    const [above, below] = await Promise.all([session.run(board.before(page)), session.run(board.after(page))]);
    // Near either end of the board, the window slides so as to stay full.
    const countAbove = Math.min(above.length, Math.max(Math.floor(page.limit / 2), page.limit - below.length));
    const rows = [...above.slice(0, countAbove).reverse(), position, ...below.slice(0, page.limit - countAbove)];
    return numberedAnywhere(snapshot, rows, given.ties ?? 'shared');
  });
}
