import type { Expression, SqlBool } from 'kysely';
import type { Catalog } from '../catalog/catalog.js';
import type { ReadSession } from '../db/database.js';
import type { Dialect } from '../db/query.js';
import { pagesOfIds, pagesOfSubjects, type SubjectCells } from './sql/pages.js';
import type { SqlPredicate } from './sql/where.js';

/** A whole book at one moment. */
export interface Dump {
  /** `fieldRows` names every field that a cell can belong to, and `types` turns cells into core's values. */
  readonly catalog: Catalog;
  readonly nowMs: number;
  /** How many subjects a type has, by its id, or else the whole book. */
  count(type?: number): Promise<number>;
  /** The subjects of a type, by its id, in UTF-8 order. Periods past `keep` may still be among their cells. */
  subjects(type: number, test?: SqlPredicate): AsyncGenerator<SubjectCells[]>;
}

async function countSubjects(session: ReadSession, type: number | undefined): Promise<number> {
  const [row] = await session.run(({ db }) => {
    const all = db.selectFrom('_subjects').select(({ fn }) => fn.countAll().as('count'));
    return type === undefined ? all : all.where('type', '=', type);
  });
  return Number(row?.count);
}

async function* pagesOfMatches(session: ReadSession, type: number, test: SqlPredicate): AsyncGenerator<SubjectCells[]> {
  for await (const ids of pagesOfIds(session, type, test)) {
    const among = (dialect: Dialect): Expression<SqlBool> => dialect.isAmong('subject', ids);
    const labels = await session.run((dialect) =>
      dialect.db.selectFrom('_subjects').selectAll().where('type', '=', type).where(among(dialect)).orderBy('subject'),
    );
    const cells = await session.run((dialect) =>
      dialect.db.selectFrom('_cells').selectAll().where('type', '=', type).where(among(dialect)),
    );
    const page = new Map<string, SubjectCells>(labels.map(({ subject: id, label }) => [id, { id, label, cells: [] }]));
    for (const cell of cells) page.get(cell.subject)?.cells.push(cell);
    yield [...page.values()];
  }
}

export function dumpOf(session: ReadSession, catalog: Catalog, nowMs: number): Dump {
  return {
    catalog,
    nowMs,
    count: (type) => countSubjects(session, type),
    subjects: (type, test) => (test ? pagesOfMatches(session, type, test) : pagesOfSubjects(session, type)),
  };
}
