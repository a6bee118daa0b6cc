import { type Expression, sql, type SqlBool } from 'kysely';
import type { Filter, Value } from '@statbook/core';
import { fromUnits, isExpired, periodToRead, selectCell, writtenUnits } from '@statbook/core/internal/model';
import { accept, checkLimit, checkText, LIMITS, readOptions } from '@statbook/core/internal/validation';
import { find } from '../queries/find.js';
import { limitSchema, pageSize } from '../queries/options.js';
import { predicateOf } from '../sql/column.js';
import { ALWAYS } from '../sql/literals.js';
import { readsFor, readValues } from '../sql/reads.js';
import { inSnapshot, type QueryScope } from '../sql/scope.js';
import { type NamedSubject, namesOf, readLabels } from '../sql/subjects.js';

const DEFAULT_ROWS = 100;
const MAX_COLUMNS = 32;
const MAX_LETTERS_FOLDED = 32;

const searchSchema = {
  search: accept.string,
  where: accept.object,
  after: accept.string,
  limit: limitSchema,
  paths: accept.strings,
};

export interface SubjectSearch {
  /** Text that the id or label holds, in any case. No character of it is a wildcard. */
  readonly search?: string | undefined;
  readonly where?: Filter | undefined;
  /** The last id of the page before. */
  readonly after?: string | undefined;
  readonly limit?: number | undefined;
  /** The values to give with each subject. */
  readonly paths?: readonly string[] | undefined;
}

export interface SubjectRow extends NamedSubject {
  /** By the paths asked for. Unwritten values are left out. */
  readonly values: Readonly<Record<string, Value>>;
}

/** Both databases lower only ASCII here, so the other letters of the search are lowered one by one. */
function holds(column: Expression<unknown>, search: string): Expression<SqlBool> {
  const pairs = [...new Set(search.match(/[^\0-\x7f]/gu))]
    .map((letter) => [letter.toUpperCase(), letter.toLowerCase()] as const)
    .filter(([upper, lower]) => upper !== lower && upper.length === lower.length)
    .slice(0, MAX_LETTERS_FOLDED);
  const fold = (text: Expression<unknown>): Expression<unknown> =>
    pairs.reduce((folded, [upper, lower]) => sql`replace(${folded}, ${upper}, ${lower})`, sql`lower(${text})`);
  const pattern = pairs.reduce(
    (folded, [upper, lower]) => folded.replaceAll(upper, lower),
    search.replace(/[A-Z]/g, (letter) => letter.toLowerCase()).replace(/[!%_]/g, '!$&'),
  );
  return sql`${fold(column)} like ${`%${pattern}%`} escape '!'`;
}

/** The subject whose id is the very text comes first, however many others hold it. */
async function findByText(
  scope: QueryScope,
  search: string,
  where: unknown,
  after: string,
  limit: number,
): Promise<string[]> {
  checkText(search, 'search', LIMITS.idBytes);
  checkText(after, 'value of "after"');
  const test = predicateOf(scope, where);
  const id = sql.ref<string>('s.subject');
  const isExact = sql<SqlBool>`${id} = ${search}`;
  const isPartial = sql<SqlBool>`${id} > ${after} and ${id} <> ${search}
    and (${holds(id, search)} or ${holds(sql.ref('s.label'), search)})`;
  const found = await inSnapshot(scope, 'scan', (session) =>
    Promise.all(
      (after === '' ? [isExact, isPartial] : [isPartial]).map((isFound) =>
        session.run((dialect) =>
          dialect.db
            .selectFrom('_subjects as s')
            .select('s.subject')
            .where('s.type', '=', scope.stored.id)
            .where(isFound)
            .where(test?.(dialect, id) ?? ALWAYS)
            .orderBy('s.subject')
            .limit(limit),
        ),
      ),
    ),
  );
  return found
    .flat()
    .slice(0, limit)
    .map(({ subject }) => subject);
}

function rowsOf(scope: QueryScope, ids: readonly string[], paths: readonly string[]): Promise<SubjectRow[]> {
  checkLimit(paths.length, MAX_COLUMNS, 'columns in a list of subjects');
  const columns = paths.flatMap((path) => {
    const selection = selectCell(scope.view, path);
    const cell = selection.cell.inPeriod(periodToRead(selection, scope.clock));
    return isExpired(cell.field, cell.period, scope.clock) ? [] : [{ path, cell }];
  });
  return inSnapshot(scope, 'read', async (session) => {
    const cells = columns.map(({ cell }) => cell);
    const members = cells.map(({ member }) => member);
    const valuesOf = await readValues(session, scope, ids, [{ reads: readsFor(cells, scope.clock), members }]);
    return (await namesOf(session, scope, ids)).map((subject) => {
      const held = valuesOf(subject.id);
      const values = columns.flatMap(({ path, cell }) => {
        const units = writtenUnits(held, cell, scope.clock);
        return units === undefined ? [] : [[path, fromUnits(cell, units)] as const];
      });
      return { ...subject, values: Object.fromEntries(values) };
    });
  });
}

/** A page of subjects in the order of their ids, with their labels and some of their values. */
export async function searchSubjects(scope: QueryScope, options: SubjectSearch = {}): Promise<SubjectRow[]> {
  const { search = '', where = {}, after = '', paths = [], ...given } = readOptions(searchSchema, options, 'options');
  const limit = pageSize(given.limit ?? DEFAULT_ROWS);
  const ids = await (search === ''
    ? find(scope, where, { after, limit })
    : findByText(scope, search, where, after, limit));
  return rowsOf(scope, ids, paths);
}

/** The labels of those of some subjects that have one. */
export async function labelsOf(scope: QueryScope, ids: readonly string[]): Promise<Map<string, string | null>> {
  return inSnapshot(scope, 'read', (session) => readLabels(session, scope.stored.id, ids));
}
