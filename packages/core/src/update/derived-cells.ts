import { type Cell, ROLL_UP } from '../model/cell.js';
import { isActive } from '../model/streak.js';
import type { Clock } from '../periods/calendar.js';
import { isExpired } from '../periods/clock.js';
import { ALL_TIME, unitOfName } from '../periods/period.js';
import { adjustRollUp, deriveLevel, deriveRatio, deriveRollUp } from './derive.js';
import type { Draft } from './draft.js';
import {
  cellOfRun,
  changeOfPeriod,
  lengthOfRun,
  type RunChange,
  runsFromPeriods,
  type RunsOf,
  settledRuns,
  toRuns,
} from './runs.js';

/** The roll-ups, ratios, streaks and levels of one update, kept in step with the cells that it writes. */
export class DerivedCells {
  readonly #draft: Draft;
  readonly #context: Clock & { readonly sequence: number };
  // By path. Most updates need few of these, so they are made on first use.
  #staleRollUps: Map<string, Cell> | undefined;
  /** Ratios and levels, and of a streak the periods that have started or ceased to count. */
  #stale: Map<string, Cell> | undefined;
  #cleared: RunsOf[] | undefined;

  constructor(draft: Draft, context: Clock & { readonly sequence: number }) {
    this.#draft = draft;
    this.#context = context;
  }

  /** Notes that a cell has been written. */
  follow(cell: Cell, before: number | undefined, after: number | undefined): void {
    const { field, member, period } = cell;
    for (const dependant of field.dependants) {
      const { streak } = dependant;
      const isMoved =
        streak === undefined
          ? dependant.hasPeriod(period)
          : member !== ROLL_UP &&
            unitOfName(period) === streak.every &&
            isActive(streak, before) !== isActive(streak, after);
      if (!isMoved) continue;
      const stale = dependant.cell(member, period);
      (this.#stale ??= new Map()).set(stale.path, stale);
    }
    if (member !== ROLL_UP && field.foldsMembers(period)) this.#rollUp(field.cell(ROLL_UP, period), before, after);
  }

  /** Makes a streak forget what only its runs know, since every period of its source is being reset. */
  clear(runs: RunsOf): void {
    (this.#cleared ??= []).push(runs);
  }

  /** Works out every cell that is out of date, and those that follow from them. */
  refresh(): void {
    while (this.#staleRollUps !== undefined || this.#stale !== undefined || this.#cleared !== undefined) {
      const rollUps = this.#staleRollUps;
      this.#staleRollUps = undefined;
      rollUps?.forEach((cell) => this.#put(cell, deriveRollUp(cell, this.#draft)));
      const stale = this.#stale;
      this.#stale = undefined;
      if (stale !== undefined) stale.forEach((cell) => this.#refreshCell(cell));
      else this.#refreshCleared();
    }
  }

  #put(cell: Cell, units: number | undefined): void {
    const held = this.#draft.get(cell)?.units;
    this.#draft.put(cell, units, this.#context.sequence);
    // A level also follows a ratio that has no value before or after, but whose parts have been written.
    if (units !== held || cell.field.ratio !== undefined) this.follow(cell, held, units);
  }

  #rollUp(rollUp: Cell, before: number | undefined, after: number | undefined): void {
    if (after !== undefined && rollUp.field.rule === 'last') this.#staleRollUps?.delete(rollUp.path);
    if (this.#staleRollUps?.has(rollUp.path)) return;
    const total = adjustRollUp(rollUp, this.#draft, before, after);
    if (total === undefined) (this.#staleRollUps ??= new Map()).set(rollUp.path, rollUp);
    else this.#put(rollUp, total);
  }

  #refreshCell(cell: Cell): void {
    const { field, member, period } = cell;
    const { streak } = field;
    if (streak === undefined) return this.#put(cell, (field.ratio ? deriveRatio : deriveLevel)(cell, this.#draft));
    // A ratio's period expires with that of either part, though the other can still be written.
    if (isExpired(streak.of, period, this.#context)) return;
    const runs = { field, streak, member };
    const counts = isActive(streak, this.#draft.get(streak.of.cell(member, period))?.units);
    this.#changeRuns(runs, changeOfPeriod(runs, period, counts, this.#draft, this.#context));
  }

  #refreshCleared(): void {
    const cleared = this.#cleared ?? [];
    this.#cleared = undefined;
    for (const runs of cleared) {
      const { field, streak, member } = runs;
      const added = runsFromPeriods(streak, this.#draft.written(streak.of, undefined, member), this.#context);
      this.#changeRuns(runs, { removed: toRuns(this.#draft.written(field, undefined, member)), added });
    }
  }

  #changeRuns(runs: RunsOf, { removed, added }: RunChange): void {
    const isReplaced = (end: number): boolean => added.some(({ last }) => last === end);
    for (const run of added) this.#put(cellOfRun(runs, run, this.#context), lengthOfRun(run));
    for (const run of removed) if (!isReplaced(run.last)) this.#put(cellOfRun(runs, run, this.#context), undefined);
    if (runs.streak.isBest) this.#refreshBest(runs, { removed, added });
  }

  #refreshBest(runs: RunsOf, { removed, added }: RunChange): void {
    const { field, member } = runs;
    const longest = (some: RunChange['added']): number =>
      some.reduce((most, run) => Math.max(most, lengthOfRun(run)), 0);
    const best = field.cell(member, ALL_TIME);
    const held = this.#draft.get(best)?.units ?? 0;
    const isNew = removed.length === 0 && runs.streak.of.expires;
    if (!isNew && (longest(removed) < held || longest(added) >= held))
      return this.#put(best, Math.max(held, longest(added)) || undefined);
    const all = toRuns(this.#draft.written(field, undefined, member));
    // Each new run is a time to drop old ones, so that they do not pile up.
    for (const run of settledRuns(runs, all, this.#context)) this.#put(cellOfRun(runs, run, this.#context), undefined);
    this.#put(best, longest(all) || undefined);
  }
}
