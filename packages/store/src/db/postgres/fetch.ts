// The statements that bring a write what it reads.
import { MANY_CELLS } from '@statbook/core/internal/model';
import type { StoredCell } from '../database.js';
import type { CellKey, KeyRow, SubjectKey } from '../tables.js';
import { CELL, matching, type SetStatement, setStatement, SUBJECT } from './set-statement.js';

export interface BookState {
  readonly revision: number;
  readonly sweepAtMs: number;
  /** The latest that any committed write has used. */
  readonly sequence: number;
}

export type FoundKey = Pick<KeyRow, 'key' | 'request' | 'changes' | 'expires'>;
export type Found<Row> = Row & SubjectKey;

/** With no cell found, the one row has only the state. */
type StateRow = BookState & ({ place: number; value: number; reached: number } | { place: null });

const BOOK_STATE = `select revision, sweep_at as "sweepAtMs", coalesce((select max(moment) from statbook._feed), 0) as sequence
  from statbook._book`;

/** "offset 0" keeps the planner to one lookup for each given row, whatever it believes the table's size to be. */
function lookUp<Key, Row>(
  table: string,
  columns: string,
  key: Record<keyof Key, string>,
  limit: number | 'all' = 'all',
): SetStatement<Key, Found<Row>> {
  return setStatement(
    key,
    (given) => `select found.* from ${given},
      lateral (select type, subject, ${columns} from statbook.${table} t where ${matching('t', key)} limit ${limit} offset 0) found`,
  );
}

const cellsBy = <Key>(key: Record<keyof Key, string>, limit?: number): SetStatement<Key, Found<StoredCell>> =>
  lookUp('_cells', 'period, field, member, value, reached', key, limit);
const keysBy = <Key>(key: Record<keyof Key, string>): SetStatement<Key, Found<FoundKey>> =>
  lookUp('_keys', 'key, request, changes, expires', key);

/** All that most writes read, so it is one statement, and its rows are short. */
export const readStateAndCells = setStatement<CellKey, StateRow>(
  CELL,
  (given) => `select * from (${BOOK_STATE}) head left join (
    select place, found.* from ${given},
      lateral (select value, reached from statbook._cells t where ${matching('t', CELL)} offset 0) found
  ) cells on true`,
  { isNumbered: true },
);

export const readSubjects = lookUp<SubjectKey, { label: string | null }>('_subjects', 'label', SUBJECT);
const FIELD_IN_PERIOD = { ...SUBJECT, period: 'text', field: 'integer' };
export const readPeriods = cellsBy<Omit<CellKey, 'member'>>(FIELD_IN_PERIOD);
/** All of a field's cells in a period, or enough to show that they are many. */
export const readSamples = cellsBy<Omit<CellKey, 'member'>>(FIELD_IN_PERIOD, MANY_CELLS + 1);
export const readFields = cellsBy<Omit<CellKey, 'member' | 'period'>>({ ...SUBJECT, field: 'integer' });
/** The periods of one unit from `first` to `last`, of one member or else of all. */
export interface CellRange extends SubjectKey {
  readonly field: number;
  readonly first: string;
  readonly last: string;
  readonly member: string | null;
}

export const readRanges = setStatement<CellRange, Found<StoredCell>>(
  { ...SUBJECT, field: 'integer', first: 'text', last: 'text', member: 'text' },
  (given) => `select found.* from ${given}, lateral (
    select type, subject, period, field, member, value, reached from statbook._cells t
    where ${matching('t', { ...SUBJECT, field: 'integer' })} and t.period between given.first and given.last
      and length(t.period) = length(given.first) and t.member = coalesce(given.member, t.member) offset 0) found`,
);
export const readAllCells = cellsBy<SubjectKey>(SUBJECT);
export const readKeys = keysBy<SubjectKey & { key: string }>({ ...SUBJECT, key: 'text' });
export const readAllKeys = keysBy<SubjectKey>(SUBJECT);
