import type { Cell } from '../model/cell.js';
import type { RecordType } from '../model/record-type.js';
import { MemoryValues, type Values } from '../model/values.js';
import { applyPlan } from '../update/apply-plan.js';
import type { Write } from '../update/draft.js';
import type { UpdateContext } from '../update/update-in-progress.js';
import type { Plan, Step } from '../update/plan.js';
import { StatbookError } from '../validation/errors.js';
import type { JournalEntry } from './entry.js';
import { mergeableCell, MergedSteps, verbOf } from './merged-steps.js';
import { unlockDirection } from './unlock-direction.js';

/** Whether it matters if a write to a cell comes before or after those to other cells. */
function isOrdered(cell: Cell): boolean {
  return (cell.field.kind === 'property' && cell.field.rule === 'last') || unlockDirection(cell) !== 'none';
}

/** Whether a step can only bring unlocks nearer. Such steps earn the same flags in any order. */
function isProgress(step: Step, cell: Cell): boolean {
  const { rule, options } = cell.field;
  // A first write from `initial`, or a clamp, can move a value against its step.
  if (options.initial !== undefined || options.clamp === true) return false;
  const direction = unlockDirection(cell);
  if (verbOf(step) === 'add') return rule === 'sum' && direction === (step.amount < 0 ? 'down' : 'up');
  return step.verb === 'submit' && ((rule === 'max' && direction === 'up') || (rule === 'min' && direction === 'down'));
}

/** The cell of each step, if the steps may be made one at a time. */
function separateCells({ steps, merged, if: before, ensure }: Plan): Cell[] | undefined {
  if (merged !== undefined || before !== undefined || ensure !== undefined) return undefined;
  const cells = steps.map(mergeableCell);
  if (!cells.every((cell) => cell !== undefined)) return undefined;
  if (cells.length <= 1) return cells;
  const ordered = cells.flatMap((cell, index) => (isOrdered(cell) ? isProgress(steps[index] as Step, cell) : []));
  const isEachOnce = new Set(cells.map(({ path }) => path)).size === cells.length;
  return isEachOnce && (ordered.length <= 1 || !ordered.includes(false)) ? cells : undefined;
}

/**
 * The updates of a checked-out record, in order, to be made again on the stored values.
 * Steps are joined into runs only where no stored values could tell the difference, so a million adds take no room.
 */
export class Journal {
  readonly type: RecordType;
  /** What the record began with in the fields that have `keep`, since the book may have dropped periods by the commit. */
  readonly start = new MemoryValues();
  /** The last that were given. */
  label: string | undefined;
  reason: string | undefined;
  isForced = false;
  readonly #items: (JournalEntry | MergedSteps)[] = [];
  /** By path, the runs that later steps may still join. */
  readonly #open = new Map<string, MergedSteps>();
  /** The paths among those whose order matters. There are several only while all have made nothing but progress. */
  readonly #ordered = new Set<string>();
  #isAllProgress = true;
  #lastMs: number | undefined;
  #steps = 0;

  constructor(type: RecordType, values: MemoryValues) {
    this.type = type;
    for (const [cell, entry] of values) if (cell.field.expires) this.start.put(cell, entry);
  }

  get isEmpty(): boolean {
    return this.#items.length === 0 && this.label === undefined;
  }

  /** As `applyPlan`, and notes the update unless it is refused. */
  apply(plan: Plan, values: Values, context: UpdateContext): Write[] {
    if (plan.key !== undefined || plan.atMs !== undefined)
      throw new StatbookError(
        'USAGE',
        'A checked-out record is committed as a whole. Give "key" and "at" to "commit".',
      );
    const writes = applyPlan(plan, values, context);
    this.label = plan.label ?? this.label;
    this.reason = plan.reason ?? this.reason;
    this.isForced ||= plan.force === true;

    const cells = separateCells(plan);
    const { calendar, nowMs } = context;
    if (cells === undefined || !calendar.isSamePeriod(this.type.shortestUnit, this.#lastMs ?? nowMs, nowMs))
      this.#closeAll();
    this.#lastMs = nowMs;
    if (cells === undefined) this.#items.push({ plan, order: this.#steps++, timeMs: context.nowMs });
    cells?.forEach((cell, index) => {
      const step = plan.steps[index] as Step;
      if (isOrdered(cell)) this.#keepOrder(cell, isProgress(step, cell));
      let run = this.#open.get(cell.path);
      if (!run?.canTake(step, plan)) {
        this.#items.push((run = new MergedSteps(step, cell, plan, values, context)));
        this.#open.set(cell.path, run);
      }
      run.take(step, this.#steps++, values, writes, context);
    });
    return writes;
  }

  entries(): JournalEntry[] {
    return this.#items
      .flatMap((item) => (item instanceof MergedSteps ? item.entries() : item))
      .sort((a, b) => a.order - b.order);
  }

  /** Closes the runs that a step on this cell may not overtake. */
  #keepOrder({ path }: Cell, makesProgress: boolean): void {
    const hasOthers = this.#ordered.size > (this.#ordered.has(path) ? 1 : 0);
    if (hasOthers && !(makesProgress && this.#isAllProgress)) this.#closeOrdered();
    this.#ordered.add(path);
    this.#isAllProgress &&= makesProgress;
  }

  #closeOrdered(): void {
    for (const path of this.#ordered) this.#open.delete(path);
    this.#ordered.clear();
    this.#isAllProgress = true;
  }

  #closeAll(): void {
    this.#closeOrdered();
    this.#open.clear();
  }
}
