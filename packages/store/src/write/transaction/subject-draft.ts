import { MemoryValues, type WrittenCell } from '@statbook/core/internal/model';
import { Draft } from '@statbook/core/internal/update';
import { compareText } from '@statbook/core/internal/validation';
import type { StoredType } from '../../catalog/stored-type.js';
import type { Delta, StoredState } from '../../db/database.js';
import type { HistoryRow, KeyRow, SubjectKey } from '../../db/tables.js';
import { StoredValues } from './stored-values.js';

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

  /** All of its values, in the order of their paths. */
  cells(): WrittenCell[] {
    const held = new MemoryValues(this.#base?.all());
    for (const { cell, after } of this.values.writes()) held.put(cell, after);
    return [...held].sort(([a], [b]) => compareText(a.path, b.path));
  }

  /** Forgets all about the subject, and gives the values that it had. */
  erase(): WrittenCell[] {
    const cells = this.cells();
    this.values = new Draft(new MemoryValues());
    this.history = [];
    this.#isTouched = false;
    this.#base = this.#label = this.#keys = undefined;
    return cells;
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
