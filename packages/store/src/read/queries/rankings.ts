import * as z from 'zod/mini';
import {
  checkId,
  choiceShape,
  listShape,
  type Options,
  readOptions,
  tableShape,
  textShape,
} from '@statbook/core/internal/validation';
import type { AroundOptions, BoardRow, RankOptions, Standing, Ties, TopOptions } from '../../api/records.js';
import type { ReadSession } from '../../db/database.js';
import { BoardTally } from '../cache/rank-cache.js';
import type { Tally } from '../cache/value-counts.js';
import { type Ahead, type Board, boardOf, type Spot, type SpotRow } from '../sql/board.js';
import { numberColumn } from '../sql/column.js';
import { limitShape, pageSize, readCursor, writeCursor } from './options.js';
import { inSnapshot, type Scope } from './scope.js';

const DEFAULT_ROWS = 10;

const rankShape = {
  ties: choiceShape(['shared', 'dense', 'first']),
  order: choiceShape(['asc', 'desc']),
  where: tableShape,
  among: listShape,
};
const aroundShape = { ...rankShape, limit: limitShape };
const topShape = { ...aroundShape, after: textShape };
const cursorShape = z.tuple([z.number(), z.int(), z.string().check(z.regex(/^[^\0]*$/))]);

/** A row's rank under each rule for ties. */
type Ranks = Record<Ties, number>;

/** A board in one snapshot. */
interface Reading {
  readonly board: Board;
  readonly session: ReadSession;
  readonly tally: Tally | undefined;
}

function boardFor(scope: Scope, path: string, { where, among, order }: Options<typeof rankShape>): Board {
  for (const id of among ?? []) checkId(id);
  return boardOf(numberColumn(scope, path, where, among), order);
}

function read<T>(scope: Scope, board: Board, work: (reading: Reading) => Promise<T>): Promise<T> {
  const { column } = board;
  const start = (session: ReadSession, cache?: BoardTally): Promise<T> => work({ board, session, tally: cache?.tally });
  if (!column.isIndexed || !column.isWhole) return inSnapshot(scope, column.isShort ? 'read' : 'scan', start);
  return scope.engine.tallies.use(
    scope,
    { name: column.cell.path, build: (session) => BoardTally.build(session, column) },
    start,
  );
}

async function aheadOf({ board, session, tally }: Reading, { key }: Spot): Promise<Ahead> {
  return (
    tally?.ahead(key, board.isAscending) ?? (await session.run(board.ahead({ key })))[0] ?? { subjects: 0, values: 0 }
  );
}

/** Counting the ties ahead costs by their number, so `first` is true only where it is asked for. */
async function ranksOf(reading: Reading, spot: Spot, countsTies: boolean): Promise<Ranks> {
  const { subjects, values } = await aheadOf(reading, spot);
  const [tied] = countsTies ? await reading.session.run(reading.board.tiedAhead(spot)) : [];
  return { shared: subjects + 1, dense: values + 1, first: subjects + (tied?.count ?? 0) + 1 };
}

function numbered({ column }: Board, rows: readonly SpotRow[], ties: Ties, start: Ranks): BoardRow[] {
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

async function numberedAnywhere(reading: Reading, rows: readonly SpotRow[], ties: Ties): Promise<BoardRow[]> {
  const [first] = rows;
  return first === undefined
    ? []
    : numbered(reading.board, rows, ties, await ranksOf(reading, first, ties !== 'dense'));
}

async function firstRows(scope: Scope, board: Board, limit: number): Promise<SpotRow[]> {
  const { isIndexed, isWhole, isShort } = board.column;
  const page = board.first({ limit });
  if (!isShort && !(isIndexed && isWhole && board.isAscending))
    return inSnapshot(scope, 'scan', (session) => session.run(page));
  const rows = await scope.engine.database.glance(page);
  if (rows[0]?.revision === scope.catalog.revision) return rows;
  return inSnapshot(scope, 'read', (session) => session.run(page));
}

export async function top(scope: Scope, path: string, options: TopOptions): Promise<BoardRow[]> {
  const given = readOptions(topShape, options, 'options');
  const { ties = 'shared', after } = given;
  const limit = pageSize(given.limit ?? DEFAULT_ROWS);
  const board = boardFor(scope, path, given);
  const { column } = board;
  if (after === undefined)
    return numbered(board, await firstRows(scope, board, limit), ties, { shared: 1, dense: 1, first: 1 });
  const [units, reached, subject] = readCursor(cursorShape, after);
  const page = board.after({ key: units * column.sign, reached, subject, limit });
  return read(scope, board, async (reading) => numberedAnywhere(reading, await reading.session.run(page), ties));
}

export async function rank(scope: Scope, id: string, path: string, options: RankOptions): Promise<Standing | null> {
  checkId(id);
  const given = readOptions(rankShape, options, 'options');
  const { ties = 'shared' } = given;
  const board = boardFor(scope, path, given);
  return read(scope, board, async (reading) => {
    const { session, tally } = reading;
    const [spot] = await session.run(board.spotOf({ subject: id }));
    if (spot === undefined) return null;
    const ranks = await ranksOf(reading, spot, ties === 'first');
    const of = tally?.subjects ?? (await session.run(board.size({})))[0]?.count ?? 0;
    return { rank: ranks[ties], value: board.column.valueAt(spot.key), of };
  });
}

export async function around(scope: Scope, id: string, path: string, options: AroundOptions): Promise<BoardRow[]> {
  checkId(id);
  const given = readOptions(aroundShape, options, 'options');
  const size = pageSize(given.limit ?? DEFAULT_ROWS);
  const board = boardFor(scope, path, given);
  return read(scope, board, async (reading) => {
    const { session } = reading;
    const [spot] = await session.run(board.spotOf({ subject: id }));
    if (spot === undefined || size === 0) return [];
    const page = { ...spot, limit: size - 1 };
    const [above, below] = await Promise.all([session.run(board.before(page)), session.run(board.after(page))]);
    // Near either end of the board, the window slides so as to stay full.
    const countAbove = Math.min(above.length, Math.max(Math.floor(page.limit / 2), page.limit - below.length));
    const rows = [...above.slice(0, countAbove).reverse(), spot, ...below.slice(0, page.limit - countAbove)];
    return numberedAnywhere(reading, rows, given.ties ?? 'shared');
  });
}
