import {
  type Cell,
  type Entry,
  type Field,
  firstOf,
  isWindow,
  lastOf,
  periodsIn,
  ROLL_UP,
  type Values,
  type WrittenCell,
} from '@statbook/core/internal/model';
import type { StoredType } from '../../catalog/stored-type.js';
import type { StoredState } from '../../db/database.js';
import type { SubjectKey } from '../../db/tables.js';

/** A subject's stored values, read as the rules ask for them. */
export class StoredValues implements Values {
  reads = 0;
  readonly #stored: StoredState;
  readonly #type: StoredType;
  readonly #key: SubjectKey;
  #exists: boolean | undefined;
  // The rules read a cell, and a draft then reads it again to note what it was.
  #lastCell: Cell | undefined;
  #lastEntry: Entry | undefined;
  #hasMany: Map<string, boolean> | undefined;
  /** The calls of one batch often test the same quota. */
  #windows: Map<string, readonly WrittenCell[]> | undefined;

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

  written(field: Field, period?: string, member?: string): readonly WrittenCell[] {
    if (this.#exists === false) return [];
    if (period !== undefined && isWindow(period)) return this.#inWindow(field, period, member);
    const rows = this.#stored.cells(this.#key, this.#type.idOf(field), period);
    this.reads += 1 + rows.length;
    return this.#type.writtenOf(member === undefined ? rows : rows.filter((row) => row.member === member));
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

  #inWindow(field: Field, window: string, member: string | undefined): readonly WrittenCell[] {
    const { path } = field.cell(member ?? ROLL_UP, window);
    const name = member === undefined ? `\0${path}` : path;
    const cells = this.#windows?.get(name) ?? this.#readWindow(field, window, member);
    (this.#windows ??= new Map()).set(name, cells);
    return cells;
  }

  #readWindow(field: Field, window: string, member: string | undefined): readonly WrittenCell[] {
    if (this.#type.readsAsRange(field, window)) {
      const rows = this.#stored.cellsBetween(
        this.#key,
        this.#type.idOf(field),
        firstOf(window),
        lastOf(window),
        member,
      );
      this.reads += 1 + rows.length;
      return this.#type.writtenOf(rows);
    }
    return periodsIn(window).flatMap((period): readonly WrittenCell[] => {
      if (member === undefined) return this.written(field, period);
      const cell = field.cell(member, period);
      const entry = this.get(cell);
      return entry === undefined ? [] : [[cell, entry]];
    });
  }
}
