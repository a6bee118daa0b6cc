import { findExpired, findUnmet } from '../filter/evaluate.js';
import { type Cell, ROLL_UP } from '../model/cell.js';
import type { Unlock } from '../model/field.js';
import type { Values } from '../model/values.js';
import type { Clock } from '../periods/calendar.js';
import { namePeriod } from '../periods/clock.js';
import { adjustRollUp, deriveRatio, deriveRollUp } from './derive.js';
import { Draft } from './draft.js';

/** The time of one update, and its place in the order of all updates. */
export interface UpdateContext extends Clock {
  /** The time in microseconds, raised where needed so that it only grows. Becomes the `reached` of every value that changes. */
  readonly sequence: number;
}

/** One update in progress: it writes cells, and keeps what follows from them true. */
export class UpdateInProgress {
  readonly draft: Draft;
  readonly context: UpdateContext;
  readonly force: boolean;
  /** The flags that a `set` named, by path. They win over unlocks. */
  chosenFlags: Map<string, number> | undefined;
  // Most updates need none of these, so they are made on first use.
  #staleRollUps: Map<string, Cell> | undefined;
  #staleRatios: Map<string, Cell> | undefined;
  #unlocksToTry: Set<Unlock> | undefined;
  /** The same, sorted with the next one last. Undefined after one has joined. */
  #unlockQueue: Unlock[] | undefined;

  constructor(values: Values, context: UpdateContext, force: boolean) {
    this.draft = new Draft(values);
    this.context = context;
    this.force = force;
  }

  unitsOf(cell: Cell): number | undefined {
    return this.draft.get(cell)?.units;
  }

  /** Writes a cell that is not derived. With no units, it goes back to unwritten. */
  write(cell: Cell, held: number | undefined, units: number | undefined, isImplied = false): void {
    const { field, member } = cell;
    for (const { unlock, members, period } of field.triggers) {
      if ((members?.has(member) ?? true) && namePeriod(period, this.context) === cell.period) this.tryUnlock(unlock);
    }
    if (held === undefined && units === undefined) return;
    this.draft.put(cell, units, this.context.sequence, isImplied);
    this.#markRatios(cell);
    if (field.kind !== 'counter') this.#rollUp(field.cell(ROLL_UP, cell.period), held, units);
  }

  tryUnlock(unlock: Unlock): void {
    (this.#unlocksToTry ??= new Set()).add(unlock);
    this.#unlockQueue = undefined;
  }

  /** Brings roll-ups and ratios up to date, then sets every flag that they and the writes have unlocked. */
  propagate(): void {
    this.#derive();
    for (let unlock = this.#nextUnlock(); unlock !== undefined; unlock = this.#nextUnlock()) {
      const held = this.unitsOf(unlock.flag);
      if (held === 1 || this.chosenFlags?.has(unlock.flag.path)) continue;
      if (findUnmet(unlock.condition, this.draft, this.context) !== undefined) continue;
      if (findExpired(unlock.condition, this.context) !== undefined) continue;
      this.write(unlock.flag, held, 1);
      this.#derive();
    }
  }

  #rollUp(rollUp: Cell, before: number | undefined, after: number | undefined): void {
    this.#markRatios(rollUp);
    if (after !== undefined && rollUp.field.rule === 'last') this.#staleRollUps?.delete(rollUp.path);
    if (this.#staleRollUps?.has(rollUp.path)) return;
    const total = adjustRollUp(rollUp, this.draft, before, after);
    if (total === undefined) (this.#staleRollUps ??= new Map()).set(rollUp.path, rollUp);
    else this.draft.put(rollUp, total, this.context.sequence);
  }

  #markRatios({ field, member, period }: Cell): void {
    for (const ratio of field.partOfRatios) {
      if (!ratio.hasPeriod(period)) continue;
      const cell = ratio.cell(member, period);
      (this.#staleRatios ??= new Map()).set(cell.path, cell);
    }
  }

  #derive(): void {
    const { draft, context } = this;
    this.#staleRollUps?.forEach((cell) => draft.put(cell, deriveRollUp(cell, draft), context.sequence));
    this.#staleRatios?.forEach((cell) => draft.put(cell, deriveRatio(cell, draft), context.sequence));
    this.#staleRollUps = this.#staleRatios = undefined;
  }

  #nextUnlock(): Unlock | undefined {
    if (this.#unlocksToTry === undefined) return undefined;
    const first = (this.#unlockQueue ??= [...this.#unlocksToTry].sort((a, b) => b.order - a.order)).pop();
    if (first !== undefined) this.#unlocksToTry.delete(first);
    return first;
  }
}
