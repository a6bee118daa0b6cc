import { findExpired, findUnmet } from '../filter/evaluate.js';
import type { Cell } from '../model/cell.js';
import { forActivity } from '../model/condition.js';
import type { Cooldown, Unlock, UnlockTrigger } from '../model/field.js';
import type { Values } from '../model/values.js';
import type { Clock } from '../periods/calendar.js';
import { namePeriod } from '../periods/clock.js';
import { unitOfName } from '../periods/period.js';
import { isWithin } from '../periods/window.js';
import { nextStart } from './cooldown.js';
import { DerivedCells } from './derived-cells.js';
import { Draft } from './draft.js';

/** The time of one update, and its place in the order of all updates. */
export interface UpdateContext extends Clock {
  /** The time in microseconds, raised where needed so that it only grows. Becomes the `reached` of every value that changes. */
  readonly sequence: number;
  /** Of a step that is made again at a commit: when it was first made, and the time of the commit. */
  readonly replayed?: { readonly madeMs: number; readonly nowMs: number } | undefined;
}

/** An unlock, and the flag that it would set: in a matrix, that of one activity. */
type Attempt = readonly [unlock: Unlock, flag: Cell];

/** One update in progress: it writes cells, and keeps what follows from them true. */
export class UpdateInProgress {
  readonly draft: Draft;
  readonly context: UpdateContext;
  readonly force: boolean;
  /** The flags that a `set` named, by path. They win over unlocks. */
  chosenFlags: Map<string, number> | undefined;
  // Most updates need none of these, so they are made on first use.
  #derived: DerivedCells | undefined;
  #startedCooldowns: Set<string> | undefined;
  #unlocksToTry: Map<string, Attempt> | undefined;
  /** The same, sorted with the next one last. Undefined after one has joined. */
  #unlockQueue: Attempt[] | undefined;

  constructor(values: Values, context: UpdateContext, force: boolean) {
    this.draft = new Draft(values);
    this.context = context;
    this.force = force;
  }

  get derived(): DerivedCells {
    return (this.#derived ??= new DerivedCells(this.draft, this.context));
  }

  unitsOf(cell: Cell): number | undefined {
    return this.draft.get(cell)?.units;
  }

  /** Writes a cell that is not derived. With no units, it goes back to unwritten. */
  write(cell: Cell, held: number | undefined, units: number | undefined, isImplied = false): void {
    const { field } = cell;
    this.touch(cell);
    if (held === undefined && units === undefined) return;
    this.draft.put(cell, units, this.context.sequence, isImplied);
    if (field.kind !== 'counter' || field.dependants.length > 0) this.derived.follow(cell, held, units);
  }

  /** Has the unlocks that read a cell tried, whether or not its value changes. */
  touch(cell: Cell): void {
    for (const trigger of cell.field.triggers)
      if (this.#isTouched(trigger, cell)) this.tryUnlock(trigger.unlock, cell.member);
  }

  /** Starts the cooldown of a value, or refuses the write if it is running. One update may write the value twice. */
  startCooldown({ member, path }: Cell, cooldown: Cooldown): void {
    if (this.#startedCooldowns?.has(path)) return;
    (this.#startedCooldowns ??= new Set()).add(path);
    const { nowMs, replayed = { madeMs: nowMs, nowMs }, sequence } = this.context;
    const start = cooldown.starts.cell(member);
    this.draft.put(start, nextStart(cooldown, this.unitsOf(start), replayed, this.force, path), sequence);
  }

  /** @param activity Whose flag it is, if the unlock is that of a matrix flag. */
  tryUnlock(unlock: Unlock, activity: string): void {
    const flag = unlock.flag.field.kind === 'property' ? unlock.flag.field.cell(activity) : unlock.flag;
    (this.#unlocksToTry ??= new Map()).set(flag.path, [unlock, flag]);
    this.#unlockQueue = undefined;
  }

  /** Brings derived cells up to date, then sets every flag that they and the writes have unlocked. */
  propagate(): void {
    this.#derived?.refresh();
    for (let attempt = this.#nextUnlock(); attempt !== undefined; attempt = this.#nextUnlock()) {
      const [unlock, flag] = attempt;
      const held = this.unitsOf(flag);
      const isDecided = held === 1 || (held !== undefined && flag.field.options.once === true);
      if (isDecided || this.chosenFlags?.has(flag.path)) continue;
      const condition = flag.field.kind === 'property' ? forActivity(unlock.condition, flag.member) : unlock.condition;
      if (findUnmet(condition, this.draft, this.context) !== undefined) continue;
      if (findExpired(condition, this.context) !== undefined) continue;
      this.write(flag, held, 1);
      this.#derived?.refresh();
    }
  }

  #isTouched({ members, period, isAnyPeriod }: UnlockTrigger, cell: Cell): boolean {
    if (members?.has(cell.member) === false) return false;
    return isAnyPeriod ? unitOfName(cell.period) === period : isWithin(cell.period, namePeriod(period, this.context));
  }

  #nextUnlock(): Attempt | undefined {
    if (this.#unlocksToTry === undefined) return undefined;
    const first = (this.#unlockQueue ??= [...this.#unlocksToTry.values()].sort(([a], [b]) => b.order - a.order)).pop();
    if (first !== undefined) this.#unlocksToTry.delete(first[1].path);
    return first;
  }
}
