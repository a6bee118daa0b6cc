import { accessOf } from '../access.js';
import type { Book } from '../api.js';
import { type Catalog, loadCatalog } from '../catalog/catalog.js';
import type { ReadSession } from '../database/database.js';
import { pagesOfSubjects, type SubjectCells } from '../queries/pages.js';

/** A whole book at one moment. */
export interface Dump {
  /** `fieldRows` names every field that a cell can belong to, and `types` turns cells into core's values. */
  readonly catalog: Catalog;
  readonly nowMs: number;
  /** For other queries on the same snapshot. */
  readonly session: ReadSession;
  /** The subjects of a type, by its id, in UTF-8 order. Periods past `keep` may still be among their cells. */
  subjects(type: number): AsyncGenerator<SubjectCells[]>;
}

/** Holds one snapshot open while `work` runs, so `work` should not wait on anything slower than a disk. */
export async function dump<T>(book: Book, work: (dump: Dump) => Promise<T>): Promise<T> {
  const { engine } = accessOf(book);
  engine.checkOpen();
  return engine.database.scan(async (session) => {
    const catalog = await loadCatalog(session, engine.declared);
    return work({ catalog, nowMs: engine.nowMs(), session, subjects: (type) => pagesOfSubjects(session, type) });
  });
}
