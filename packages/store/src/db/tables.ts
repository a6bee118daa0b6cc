// The private tables, which are the same in both databases.

/** The one row that describes the book. */
export interface BookRow {
  /** Goes up with each schema change, so that other processes notice. */
  revision: number;
  schema: string;
  /** The highest id that a type or field has ever had. Ids are never reused. */
  last_id: number;
  /** When the next sweep is due, in milliseconds. */
  sweep_at: number;
  /** How far the sweep of expired periods has come, and the times that the last sweeps saw, as JSON. */
  sweep_place: string | null;
}

export interface TypeRow {
  id: number;
  name: string;
}

/** A counter, matrix property or flag set, with what it takes to read its values even after it has left the schema. */
export interface FieldRow {
  id: number;
  type: number;
  group_name: string;
  name: string;
  kind: 'counter' | 'property' | 'flags';
  /** A `streak` has the length of each run under its last period. A `cooldown` has the time at which it started. */
  holds: 'exact' | 'float' | 'flag' | 'ratio' | 'time' | 'level' | 'streak' | 'cooldown';
  rule: 'sum' | 'max' | 'min' | 'last';
  /** Units in 1. */
  scale: number;
  ranked: 0 | 1;
  /** 0 once the field has been removed from the schema. */
  active: 0 | 1;
  /** JSON lists of the activities or flags, and of the period units, that were removed but may still have values. */
  retired_members: string;
  retired_periods: string;
}

export interface SubjectKey {
  readonly type: number;
  readonly subject: string;
}

export interface SubjectRow extends SubjectKey {
  readonly label: string | null;
}

export interface CellKey extends SubjectKey {
  readonly period: string;
  readonly field: number;
  readonly member: string;
}

/** One written value. */
export interface CellRow extends CellKey {
  /** In units. */
  readonly value: number;
  /** When it became this value, in microseconds. */
  readonly reached: number;
  /** The value, negated where highest is best, so that one ascending index serves every board. Null unless ranked. */
  readonly score: number | null;
}

export interface HistoryRow extends CellKey {
  /** The update's sequence number. With `position`, the order of a subject's changes. */
  readonly moment: number;
  readonly position: number;
  /** Values, not units, so that a change of decimals leaves them true. */
  readonly value_before: number;
  readonly value_after: number;
  readonly at: number;
  readonly source: string;
  readonly reason: string | null;
}

/** An idempotency key, with the update that used it and that update's changes, both as JSON. */
export interface KeyRow extends SubjectKey {
  readonly key: string;
  readonly request: string;
  readonly changes: string;
  readonly expires: number;
}

/** The `type` of the keys of whole calls. No record type has this id. */
export const CALL_KEY_TYPE = 0;

export interface ImportRow {
  fingerprint: string;
  at: number;
}

/** The feed is missing here: each database orders it in its own way. */
export interface Tables {
  _book: BookRow;
  _types: TypeRow;
  _fields: FieldRow;
  _subjects: SubjectRow;
  _cells: CellRow;
  _history: HistoryRow;
  _keys: KeyRow;
  _imports: ImportRow;
}

/** The newest format that this release reads. A book starts at 1, and goes up only when its schema needs that. */
export const FORMAT = 2;
