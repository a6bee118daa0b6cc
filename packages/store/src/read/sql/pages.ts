// Walks over the subjects of a type, in order of id, that never hold more than a page.
import { sql } from 'kysely';
import type { ReadSession } from '../../db/database.js';
import { prepared } from '../../db/query.js';
import type { SubjectRow } from '../../db/tables.js';
import { ALWAYS } from './literals.js';
import { sliceByCells, sliceReader } from './slices.js';
import { bySubject, type SubjectCells } from './subjects.js';
import type { SqlPredicate } from './where.js';

const SUBJECTS_PER_PAGE = 500;

async function* pagesOfRows<Column extends 'subject' | 'label'>(
  session: ReadSession,
  type: number,
  columns: readonly ('subject' | Column)[],
  test: SqlPredicate | undefined,
): AsyncGenerator<Pick<SubjectRow, 'subject' | Column>[]> {
  const rowsAfter = prepared((dialect, { after }: { after: string }) =>
    dialect.db
      .selectFrom('_subjects as s')
      .select(columns)
      .where('s.type', '=', type)
      .where('s.subject', '>', after)
      .where(test?.(dialect, sql.ref('s.subject')) ?? ALWAYS)
      .orderBy('s.subject')
      .limit(SUBJECTS_PER_PAGE)
      .$castTo<Pick<SubjectRow, 'subject' | Column>>(),
  );
  for (let after: string | undefined = ''; after !== undefined;) {
    const rows: Pick<SubjectRow, 'subject' | Column>[] = await session.run(rowsAfter({ after }));
    if (rows.length > 0) yield rows;
    after = rows[SUBJECTS_PER_PAGE - 1]?.subject;
  }
}

/** The subjects of a page may hold any number of values between them. */
export async function* pagesOfIds(session: ReadSession, type: number, test?: SqlPredicate): AsyncGenerator<string[]> {
  for await (const rows of pagesOfRows(session, type, ['subject'], test)) yield rows.map(({ subject }) => subject);
}

async function* readSubjects(
  session: ReadSession,
  type: number,
  test: SqlPredicate | undefined,
): AsyncGenerator<SubjectCells[]> {
  const readSlice = sliceReader(session, type);
  for await (const rows of pagesOfRows(session, type, ['subject', 'label'], test)) {
    const labels = new Map(rows.map(({ subject, label }) => [subject, label]));
    for (const slice of await sliceByCells(session, type, [...labels.keys()])) {
      const cellsOf = bySubject(await readSlice(slice));
      yield slice.ids.map((id) => ({ id, label: labels.get(id) ?? null, cells: cellsOf(id) }));
    }
  }
}

/** A page holds a bounded number of cells, or else one subject. The next is read while the caller works on one. */
export async function* pagesOfSubjects(
  session: ReadSession,
  type: number,
  test?: SqlPredicate,
): AsyncGenerator<SubjectCells[]> {
  const pages = readSubjects(session, type, test);
  try {
    for (let page = await pages.next(); !page.done;) {
      const next = pages.next();
      // A failure is thrown below, unless the caller has left by then.
      next.catch(() => undefined);
      yield page.value;
      page = await next;
    }
  } finally {
    // This waits for the read in progress, which must not outlive the snapshot.
    await pages.return(undefined);
  }
}
