import {
  type Cell,
  type Entry,
  Field,
  findStoredField,
  lengthOf,
  MemoryValues,
  type RecordType,
  unitOf,
  type WrittenCell,
} from '@statbook/core/internal/model';
import type { CellChange, StoredCell } from '../db/database.js';
import type { FieldRow, SubjectKey } from '../db/tables.js';

const MAX_PERIODS_LOOKED_UP = 64;

/** What the score of a ranked value is multiplied by, so that the best comes first. */
export function scoreSign(rule: FieldRow['rule']): 1 | -1 {
  return rule === 'min' ? 1 : -1;
}

/** A value's place in the index of boards. Adding 0 turns -0 into 0. */
export function scoreOf(isRanked: boolean, rule: FieldRow['rule'], units: number): number | null {
  return isRanked ? units * scoreSign(rule) + 0 : null;
}

function retiredField({ kind, group_name: group, name, holds, rule, ranked }: FieldRow): Field {
  const type = holds === 'flag' || holds === 'float' ? holds : undefined;
  return new Field(kind, group, name, { ...(type && { type }), rule, ranked: ranked === 1 }, undefined);
}

/** A record type as the book holds it, with the ids that its fields are stored under. */
export class StoredType {
  readonly id: number;
  readonly model: RecordType;
  /** By id, the fields that have left the schema but may still have values. Of their options, only the rule is known. */
  readonly retired = new Map<number, Field>();
  readonly #ids = new Map<Field, number>();
  readonly #fields = new Map<number, Field>();

  constructor(id: number, model: RecordType, rows: readonly FieldRow[]) {
    this.id = id;
    this.model = model;
    for (const row of rows) {
      if (row.type !== id) continue;
      const group = model.groups.find(row.group_name);
      const field = row.active ? group && findStoredField(group, row.name) : retiredField(row);
      if (field === undefined) continue;
      this.#ids.set(field, row.id);
      (row.active ? this.#fields : this.retired).set(row.id, field);
    }
  }

  keysOf(ids: readonly string[]): SubjectKey[] {
    return ids.map((subject) => ({ type: this.id, subject }));
  }

  has(field: Field): boolean {
    return this.#ids.has(field);
  }

  idOf(field: Field): number {
    const id = this.#ids.get(field);
    if (id === undefined) throw new Error(`The field "${field.group}.${field.name}" has no id in this book.`);
    return id;
  }

  idsOf(fields: readonly Field[]): number[] {
    return fields.map((field) => this.idOf(field));
  }

  /**
   * Whether a subject's cells in a window are best read as one range of the table, rather than period by period.
   * The range also holds the shorter periods that lie in the window, and every activity.
   */
  readsAsRange({ kind }: Field, window: string): boolean {
    return (
      (kind === 'counter' && unitOf(window) === this.model.shortestUnit) || !(lengthOf(window) <= MAX_PERIODS_LOOKED_UP)
    );
  }

  /** Undefined for a field that is no longer in the schema. */
  cellOf({ field, member, period }: Pick<StoredCell, 'field' | 'member' | 'period'>): Cell | undefined {
    return this.#fields.get(field)?.cell(member, period);
  }

  writtenOf(rows: readonly StoredCell[]): WrittenCell[] {
    const written: WrittenCell[] = [];
    for (const row of rows) {
      const cell = this.cellOf(row);
      if (cell !== undefined) written.push([cell, { units: row.value, reached: row.reached }]);
    }
    return written;
  }

  valuesOf(rows: readonly StoredCell[]): MemoryValues {
    return new MemoryValues(this.writtenOf(rows));
  }

  rowOf({ type, subject }: SubjectKey, { field, member, period }: Cell, entry: Entry, exists = false): CellChange {
    const { units: value, reached } = entry;
    const score = scoreOf(field.options.ranked === true, field.rule, value);
    return { type, subject, period, field: this.idOf(field), member, value, reached, score, exists };
  }
}
