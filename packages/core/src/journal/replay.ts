import type { Values } from '../model/values.js';
import { isExpired } from '../periods/clock.js';
import { ALL_TIME, type PeriodUnit } from '../periods/period.js';
import { applyPlan } from '../update/apply-plan.js';
import { checkAfter, checkBefore } from '../update/conditions.js';
import { Draft, type Write } from '../update/draft.js';
import { type UpdateContext, UpdateInProgress } from '../update/update-in-progress.js';
import { type Plan, replan } from '../update/plan.js';
import type { KnownTypes } from '../update/retry.js';
import type { FloatMove, JournalEntry } from './entry.js';
import { type KeptAtStart, withExpiredPeriods, withExpiredRatios, withoutOvertakenRuns } from './expired-periods.js';
import type { Journal } from './journal.js';

/** What a commit makes again, checked against the present schema. */
export interface Replay {
  readonly entries: readonly JournalEntry[];
  /** Undefined if the schema has changed since. */
  readonly start: KeptAtStart | undefined;
  readonly shortestUnit: PeriodUnit;
}

/** A value's net change over some steps that had one reason, at the time of the last of them. */
export interface DatedWrite {
  readonly write: Write;
  readonly context: UpdateContext;
  readonly reason: string | undefined;
}

/** The journals of one record, oldest first, as one replay. */
export function planReplay([view, whole]: KnownTypes, journals: readonly Journal[]): Replay {
  const entries = journals.flatMap((journal) => journal.entries());
  const [first] = journals;
  const { shortestUnit } = whole;
  if (first?.type !== view)
    return {
      entries: entries.map(({ plan, order, timeMs }) => ({ plan: replan(view, plan), order, timeMs })),
      start: undefined,
      shortestUnit,
    };
  const fields = whole.fields.filter(({ expires }) => expires);
  return { entries, start: { fields, values: first.start, timeMs: entries[0]?.timeMs ?? 0 }, shortestUnit };
}

function applyEntry(
  { plan, timeMs, moves }: JournalEntry,
  unit: PeriodUnit,
  values: Values,
  context: UpdateContext,
): Write[] {
  const { calendar, atMs } = context;
  const isAsBefore = ({ cell, before }: FloatMove): boolean =>
    values.get(cell)?.units === before && (cell.period === ALL_TIME || calendar.isSamePeriod(unit, atMs, timeMs));
  if (!moves?.every(isAsBefore)) return applyPlan(plan, values, context);
  // Nobody else has changed this float, so it ends exactly where the record's did.
  const edit = new UpdateInProgress(values, context, true);
  for (const { cell, before, after } of moves) edit.write(cell, before, after, cell.period !== ALL_TIME);
  edit.propagate();
  return edit.draft.writes();
}

/** Joins each value's writes for as long as their reason stays the same. */
class History {
  readonly #all: { write: Write; context: UpdateContext; readonly reason: string | undefined }[] = [];
  readonly #latest = new Map<string, number>();

  add(write: Write, context: UpdateContext, reason: string | undefined): void {
    const { cell, after, isImplied } = write;
    const last = this.#all[this.#latest.get(cell.path) ?? -1];
    if (last !== undefined && last.reason === reason && last.write.isImplied === isImplied)
      Object.assign(last, { write: { ...last.write, after }, context });
    else this.#latest.set(cell.path, this.#all.push({ write, context, reason }) - 1);
  }

  inOrder(): DatedWrite[] {
    return this.#all.sort((a, b) => a.context.sequence - b.context.sequence);
  }
}

/**
 * Makes a record's updates again, each as of its own time, and gives their net writes or the first refusal.
 * @param commit The commit's own conditions, `at` and `reason`.
 * @param nextContext Gives the time of the commit, with a higher sequence number at each call.
 */
export function applyReplay(
  { entries, start, shortestUnit }: Replay,
  commit: Plan,
  values: Values,
  nextContext: () => UpdateContext,
): { writes: Write[]; history: DatedWrite[] } {
  const clock = nextContext();
  checkBefore(commit, values, clock);
  const { calendar, nowMs } = clock;
  const keepsTimes = commit.atMs === undefined;
  const spansPeriods = keepsTimes && entries.some(({ timeMs }) => !calendar.isSamePeriod(shortestUnit, timeMs, nowMs));
  // Only where the record knows the periods that have expired can a step be evaluated by the clock of its own time.
  const restored = spansPeriods ? start && withExpiredPeriods(start, values, clock) : undefined;
  const draft = new Draft(restored ?? values);
  const history = new History();
  const isKept = ({ cell }: Write): boolean => !isExpired(cell.field, cell.period, clock);
  for (const entry of entries) {
    const { plan, timeMs } = entry;
    const context = {
      ...nextContext(),
      ...(keepsTimes && { atMs: timeMs }),
      ...(restored && { nowMs: timeMs }),
      replayed: { madeMs: timeMs, nowMs },
    };
    const writes = applyEntry(entry, shortestUnit, draft, context);
    draft.merge(writes);
    for (const write of writes.filter(isKept)) history.add(write, context, commit.reason ?? plan.reason);
  }
  checkAfter(commit, draft, clock);
  draft.dropUnchanged();
  const writes = withExpiredRatios(draft.writes().filter(isKept), values, clock);
  const hasMerge = entries.some(({ plan }) => plan.merged !== undefined);
  return { writes: hasMerge ? withoutOvertakenRuns(writes, values, clock) : writes, history: history.inOrder() };
}
