import {
  type Cell,
  type Entry,
  type Field,
  MemoryValues,
  type Values,
  type WrittenCell,
} from '@statbook/core/internal/model';
import { Draft } from '@statbook/core/internal/update';
import type { StoredType } from '../../catalog/stored-type.js';
import type { Delta, StoredState } from '../../db/database.js';
import type { HistoryRow, KeyRow, SubjectKey } from '../../db/tables.js';

/** A subject's stored values, read as the rules ask for them. */
class StoredValues implements Values {
  reads = 0;
  readonly #stored: StoredState;
  readonly #type: StoredType;
  readonly #key: SubjectKey;
  #exists: boolean | undefined;
  // The rules read a cell, and a draft then reads it again to note what it was.
  #lastCell: Cell | undefined;
  #lastEntry: Entry | undefined;
  #hasMany: Map<string, boolean> | undefined;

  constructor(stored: StoredState, type: StoredType, key: SubjectKey) {
    this.#stored = stored;
    this.#type = type;
    this.#key = key;
  }

  get exists(): boolean {
    return (this.#exists ??= this.#stored.exists(this.#key));
  }

  get(cell: Cell): Entry | undefined {
    this.reads++;
    // One found cell proves that the subject exists, and a subject that does not has no cells to look for.
    if (this.#exists === false) return undefined;
    if (cell === this.#lastCell) return this.#lastEntry;
    const entry = this.#stored.cell(this.#key, this.#type.idOf(cell.field), cell.member, cell.period);
    this.#exists = entry !== undefined || this.exists;
    this.#lastCell = cell;
    return (this.#lastEntry = entry);
  }

  written(field: Field, period?: string): WrittenCell[] {
    if (this.#exists === false) return [];
    const rows = this.#stored.cells(this.#key, this.#type.idOf(field), period);
    this.reads += 1 + rows.length;
    return this.#type.writtenOf(rows);
  }

  hasMany(field: Field, period: string): boolean {
    if (this.#exists === false) return false;
    const name = `${this.#type.idOf(field)} ${period}`;
    const hasMany = this.#hasMany?.get(name) ?? this.#stored.hasManyCells(this.#key, this.#type.idOf(field), period);
    (this.#hasMany ??= new Map()).set(name, hasMany);
    return hasMany;
  }

  all(): WrittenCell[] {
    return this.#type.writtenOf(this.#stored.cells(this.#key));
  }
}

/** One subject as a transaction has left it so far. */
export class SubjectDraft {
  readonly key: SubjectKey;
  readonly type: StoredType;
  values: Draft;
  history: HistoryRow[] = [];
  readonly #stored: StoredState;
  /** Undefined once the subject has been erased. */
  #base: StoredValues | undefined;
  #isTouched = false;
  /** Undefined while it is as stored. */
  #label: string | null | undefined;
  #keys: Map<string, KeyRow> | undefined;

  constructor(stored: StoredState, type: StoredType, id: string) {
    this.key = { type: type.id, subject: id };
    this.type = type;
    this.#stored = stored;
    this.#base = new StoredValues(stored, type, this.key);
    this.values = new Draft(this.#base);
  }

  get exists(): boolean {
    return this.#isTouched || this.#base?.exists === true;
  }

  /** How many values the rules have looked up, found or not. They write none without looking it up. */
  get reads(): number {
    return this.#base?.reads ?? 0;
  }

  get label(): string | null {
    if (this.#label !== undefined) return this.#label;
    return (this.#base && this.#stored.label(this.key)) ?? null;
  }

  /** Makes the subject exist, and gives it a label if one is given. */
  touch(label?: string | null): void {
    this.#isTouched = true;
    if (label !== undefined) this.#label = label;
  }

  usedKey(name: string): ReturnType<StoredState['usedKey']> {
    return this.#keys?.get(name) ?? (this.#base && this.#stored.usedKey(this.key, name));
  }

  useKey(row: KeyRow): void {
    (this.#keys ??= new Map()).set(row.key, row);
  }

  /** Forgets all about the subject, and gives the values that it had. */
  erase(): WrittenCell[] {
    const held = new MemoryValues(this.#base?.all());
    for (const { cell, after } of this.values.writes()) held.put(cell, after);
    this.values = new Draft(new MemoryValues());
    this.history = [];
    this.#isTouched = false;
    this.#base = this.#label = this.#keys = undefined;
    return [...held];
  }

  addTo(delta: Delta): void {
    const { key, type } = this;
    if (this.#base === undefined) delta.erased.push(key);
    if (this.#label !== undefined || (this.#isTouched && this.#base?.exists !== true))
      delta.subjects.push({ type: key.type, subject: key.subject, label: this.#label ?? null });
    for (const { cell, before, after } of this.values.writes()) {
      if (after !== undefined) delta.cells.push(type.rowOf(key, cell, after, before !== undefined));
      else delta.dropped.push({ ...key, period: cell.period, field: type.idOf(cell.field), member: cell.member });
    }
    for (const row of this.history) delta.history.push(row);
    this.#keys?.forEach((row) => delta.keys.push(row));
  }
}
