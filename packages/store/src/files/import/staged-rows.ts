import { ALL_TIME, type Field, fold, type RecordType } from '@statbook/core/internal/model';
import type { Plan, Step } from '@statbook/core/internal/update';
import type { StagedEntry, StagingBuffer } from '../io/staging-buffer.js';
import type { ImportOptions } from '../options/types.js';
import type { Row } from '../table/table.js';
import { copyString } from '../text/size.js';

/** One row, or several of one subject that were folded together. `numbers` holds a slot and an amount for each step. */
export interface StagedRow extends StagedEntry, Pick<Row, 'line' | 'key' | 'item'> {
  readonly file: number;
  /** Its place among all rows read. */
  readonly order: number;
  readonly atMs: number | undefined;
  readonly numbers: number[];
  label: string | undefined;
}

/** A verb and a path, which many rows share. */
interface Slot {
  readonly verb: Step['verb'];
  readonly path: string;
  /** Makes one amount of two, where applying that is the same as applying both. */
  readonly fold: ((held: number, given: number) => number) | undefined;
}

// Finding a slot in a folded row is a search through it.
const MAX_NUMBERS_FOLDED = 512;
// Far enough below 2^53 that no sum within a row's fold can be rounded.
const MAX_FOLDED = 2 ** 50;

/** Whether nothing watches a field's values on their way: no bound, guard, history, unlock or exclusive group. */
function isUnwatched(field: Field, member: string): boolean {
  const isBounded = field.min > -Infinity || field.max < Infinity;
  return !(
    isBounded ||
    field.hasUnlock(member) ||
    field.isGuarded ||
    field.keepsHistory(member) ||
    field.triggers.length > 0 ||
    field.exclusive?.has(member)
  );
}

function foldOf({ verb, target: { cell, period } }: Step, mode: ImportOptions['mode']): Slot['fold'] {
  if (cell === undefined || period !== ALL_TIME || !isUnwatched(cell.field, cell.member)) return undefined;
  const { kind, rule, isFlag, isExact } = cell.field;
  // The newest activity of a "last" roll-up, and the rounding of a sum of floats, depend on the order of writes.
  if ((kind === 'property' && rule === 'last') || (rule === 'sum' && !isExact)) return undefined;
  if (isFlag) return mode === 'set' ? fold.last : fold.max;
  return verb === 'set' ? fold.last : fold[rule];
}

/** Buffers the rows of an import. Rows of one subject are folded where the rules could not tell the difference. */
export class StagedRows {
  readonly buffer: StagingBuffer<StagedRow>;
  readonly #options: ImportOptions;
  readonly #slots: Slot[] = [];
  readonly #slotOfPath = new Map<string, number>();
  /** Each subject's latest entry, if more can be folded into it. */
  readonly #open = new Map<string, StagedRow>();

  constructor(buffer: StagingBuffer<StagedRow>, options: ImportOptions) {
    this.buffer = buffer;
    this.#options = options;
  }

  add(id: string, { steps, atMs, label }: Plan, { line, key, item }: Row, file: number, order: number): void {
    const numbers: number[] = [];
    // A refused row must be left out alone.
    let isFoldable = this.#options.skipBadRows !== true;
    for (const step of steps) {
      const slot = this.#slotOf(step);
      numbers.push(slot, step.amount);
      isFoldable &&= this.#slots[slot]?.fold !== undefined && Math.abs(step.amount) < MAX_FOLDED;
    }
    const earlier = this.#open.get(id);
    if (isFoldable && earlier !== undefined && earlier.atMs === atMs) {
      if (label !== undefined && label !== earlier.label) earlier.label = copyString(label);
      if (!this.#foldInto(earlier.numbers, numbers)) this.#open.delete(id);
      return;
    }
    const entry = {
      id: copyString(id),
      label: label && copyString(label),
      numbers,
      atMs,
      file,
      order,
      line,
      key: key && copyString(key),
      item,
    };
    this.buffer.add(entry);
    if (isFoldable && numbers.length < MAX_NUMBERS_FOLDED) this.#open.set(entry.id, entry);
    else this.#open.delete(id);
  }

  async spillIfFull(): Promise<void> {
    if (await this.buffer.spillIfFull()) this.#open.clear();
  }

  /** @param type The record type as the transaction has it. */
  planOf({ numbers, atMs, label }: StagedRow, type: RecordType): Plan {
    const steps: Step[] = [];
    for (let index = 0; index < numbers.length; index += 2) {
      const { verb, path } = this.#slots[numbers[index] as number] as Slot;
      steps.push({ verb, target: type.select(path), amount: numbers[index + 1] as number });
    }
    return { steps, atMs, label, force: this.#options.force };
  }

  #slotOf(step: Step): number {
    const { path } = step.target;
    let slot = this.#slotOfPath.get(path);
    if (slot === undefined) {
      slot = this.#slots.push({ verb: step.verb, path, fold: foldOf(step, this.#options.mode) }) - 1;
      this.#slotOfPath.set(path, slot);
    }
    return slot;
  }

  /** Gives whether there is room for more. */
  #foldInto(held: number[], given: readonly number[]): boolean {
    const { length } = held;
    let largest = 0;
    for (let index = 0; index < given.length; index += 2) {
      const slot = given[index] as number;
      const amount = given[index + 1] as number;
      let place = held[index] === slot ? index : 0;
      while (place < held.length && held[place] !== slot) place += 2;
      if (place === held.length) held.push(slot, amount);
      else
        largest = Math.max(
          largest,
          Math.abs((held[place + 1] = this.#slots[slot]?.fold?.(held[place + 1] as number, amount) ?? amount)),
        );
    }
    this.buffer.grow(held.length - length);
    return held.length < MAX_NUMBERS_FOLDED && largest < MAX_FOLDED;
  }
}
