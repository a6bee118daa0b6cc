import type { Delta } from '../database.js';
import type { Statement } from '../query.js';
import type { CellKey, CellRow, HistoryRow, KeyRow, SubjectKey, SubjectRow } from '../tables.js';
import { CELL, matching, type SetStatement, setStatement, SUBJECT } from './set-statement.js';

function remove<Key>(table: string, key: Record<keyof Key, string>): SetStatement<Key> {
  return setStatement<Key>(
    key,
    (given) => `delete from statbook.${table} t using ${given} where ${matching('t', key)}`,
  );
}

/** Inserts rows, or replaces the `rest` of those whose `key` is taken. */
function put<Row>(table: string, key: object, rest: object): SetStatement<Row> {
  const types = { ...key, ...rest } as Record<keyof Row, string>;
  const replacements = Object.keys(rest).map((column) => `${column} = excluded.${column}`);
  return setStatement<Row>(
    types,
    (given) => `insert into statbook.${table} (${Object.keys(types).join(', ')}) select * from ${given}
      on conflict (${Object.keys(key).join(', ')}) do update set ${replacements.join(', ')}`,
  );
}

export const removeSubjects = remove<SubjectKey>('_subjects', SUBJECT);
const erasers = [removeSubjects, ...['_cells', '_history', '_keys'].map((table) => remove<SubjectKey>(table, SUBJECT))];
const dropCells = remove<CellKey>('_cells', CELL);
const putSubjects = put<SubjectRow>('_subjects', SUBJECT, { label: 'text' });
const putCells = put<CellRow>('_cells', CELL, { value: 'float8', reached: 'bigint', score: 'float8' });
const putKeys = put<KeyRow>(
  '_keys',
  { ...SUBJECT, key: 'text' },
  { request: 'text', changes: 'text', expires: 'bigint' },
);

const CHANGE = { ...CELL, value_before: 'float8', value_after: 'float8', at: 'bigint', source: 'text', reason: 'text' };
const CHANGE_COLUMNS = Object.keys(CHANGE).join(', ');
// A subject's history stays in the order of writing, even after an entry from a clock that was far ahead.
const addHistory = setStatement<HistoryRow>(
  { ...CHANGE, moment: 'bigint', position: 'bigint' },
  (given) => `insert into statbook._history (${CHANGE_COLUMNS}, moment, position)
    select ${CHANGE_COLUMNS}, coalesce(last.moment, given.moment), coalesce(last.position + 1, 0) + given.position
    from ${given} left join lateral (
      select moment, position from statbook._history t where ${matching('t', SUBJECT)} and t.moment >= given.moment
      order by moment desc, position desc limit 1
    ) last on true`,
);

export function erasuresOf({ erased }: Delta): Statement<never>[] {
  return erased.length > 0 ? erasers.map((erase) => erase(erased)) : [];
}

/** One statement for each other kind of change that a delta holds. */
export function changesOf({ subjects, cells, dropped, keys, history }: Delta): Statement<never>[] {
  return [
    subjects.length > 0 && putSubjects(subjects),
    cells.length > 0 && putCells(cells),
    dropped.length > 0 && dropCells(dropped),
    keys.length > 0 && putKeys(keys),
    history.length > 0 && addHistory(history),
  ].filter((statement) => statement !== false);
}
