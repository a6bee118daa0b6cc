import type { Catalog } from '../catalog/catalog.js';
import type { ReadSession } from '../db/database.js';
import { pagesOfSubjects } from './sql/pages.js';
import type { SubjectCells } from './sql/subjects.js';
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

export function dumpOf(session: ReadSession, catalog: Catalog, nowMs: number): Dump {
  return {
    catalog,
    nowMs,
    count: (type) => countSubjects(session, type),
    subjects: (type, test) => pagesOfSubjects(session, type, test),
  };
}
