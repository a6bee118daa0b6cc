// Walks over all subjects of a type, in order of id, that never hold more than a page.
import { sql } from 'kysely';
import type { ReadSession } from '../../db/database.js';
import { prepared } from '../../db/query.js';
import { bySubject, type SubjectCells } from './subjects.js';
import { ALWAYS, type SqlPredicate } from './where.js';

const IDS_PER_PAGE = 500;
const CELLS_PER_PAGE = 10_000;
const MAX_SUBJECTS_PER_PAGE = 4096;

type Range = { type: number; after: string };

const subjectsAfter = prepared(({ db }, { type, after, limit }: Range & { limit: number }) =>
  db
    .selectFrom('_subjects')
    .select(['subject', 'label'])
    .where('type', '=', type)
    .where('subject', '>', after)
    .orderBy('subject')
    .limit(limit),
);

const cellsUpTo = prepared(({ db }, { type, after, last }: Range & { last: string }) =>
  db
    .selectFrom('_cells')
    .select(['subject', 'period', 'field', 'member', 'value', 'reached', 'score'])
    .where('type', '=', type)
    .where('subject', '>', after)
    .where('subject', '<=', last),
);

export async function* pagesOfIds(session: ReadSession, type: number, test?: SqlPredicate): AsyncGenerator<string[]> {
  const idsAfter = prepared((dialect, { after }: Pick<Range, 'after'>) =>
    dialect.db
      .selectFrom('_subjects as s')
      .select('s.subject')
      .where('s.type', '=', type)
      .where('s.subject', '>', after)
      .where(test?.(dialect, sql.ref('s.subject')) ?? ALWAYS)
      .orderBy('s.subject')
      .limit(IDS_PER_PAGE),
  );
  for (let after: string | undefined = ''; after !== undefined;) {
    const ids: string[] = (await session.run(idsAfter({ after }))).map(({ subject }) => subject);
    if (ids.length > 0) yield ids;
    after = ids[IDS_PER_PAGE - 1];
  }
}

export async function* pagesOfSubjects(session: ReadSession, type: number): AsyncGenerator<SubjectCells[]> {
  // A subject may hold one value or a hundred thousand, so each page's size follows from the one before.
  for (let after = '', limit = 8; ;) {
    const subjects = await session.run(subjectsAfter({ type, after, limit }));
    const last = subjects.at(-1)?.subject;
    if (last === undefined) return;
    const cells = await session.run(cellsUpTo({ type, after, last }));
    const cellsOf = bySubject(cells);
    yield subjects.map(({ subject: id, label }) => ({ id, label, cells: cellsOf(id) }));
    after = last;
    limit = Math.min(Math.ceil((limit * CELLS_PER_PAGE) / (cells.length + 1)), limit * 4, MAX_SUBJECTS_PER_PAGE);
  }
}
