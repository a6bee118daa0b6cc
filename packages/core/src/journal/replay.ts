import type { RecordType } from '../model/record-type.js';
import { type Clock, isExpired } from '../periods/clock.js';
import { ALL_TIME } from '../periods/period.js';
import type { Values, WrittenCell } from '../record/values.js';
import { applyPlan } from '../update/apply-plan.js';
import { checkAfter, checkBefore } from '../update/conditions.js';
import { Draft, type Write } from '../update/draft.js';
import { Edit, type Occasion } from '../update/edit.js';
import { type Plan, replan } from '../update/plan.js';
import type { FloatMove, JournalEntry } from './entry.js';
import type { Journal } from './journal.js';

/** What a commit makes again, checked against the schema of the moment. */
export interface Replay {
  readonly entries: readonly JournalEntry[];
  readonly expiring: Values | undefined;
}

/** A value's net change over some steps that had one reason, at the time of the last of them. */
export interface DatedWrite {
  readonly write: Write;
  readonly occasion: Occasion;
  readonly reason: string | undefined;
}

/** The journals of one record, oldest first, as one replay. */
export function planReplay(type: RecordType, journals: readonly Journal[]): Replay {
  const entries = journals.flatMap((journal) => journal.entries());
  if (journals[0]?.type === type) return { entries, expiring: journals[0].expiring };
  return { entries: entries.map(({ plan, timeMs }) => ({ plan: replan(type, plan), timeMs })), expiring: undefined };
}

/** The stored values, with the record's own for the periods that have expired since. */
function withExpired(stored: Values, own: Values, clock: Clock): Values {
  const isGone = ([{ field, period }]: WrittenCell): boolean => isExpired(field, period, clock);
  return {
    get: (cell) => (isExpired(cell.field, cell.period, clock) ? own : stored).get(cell),
    written: (field, period) => [
      ...[...stored.written(field, period)].filter((cell) => !isGone(cell)),
      ...[...own.written(field, period)].filter(isGone),
    ],
  };
}

function applyEntry({ plan, timeMs, moves }: JournalEntry, values: Values, occasion: Occasion): Write[] {
  const { calendar, atMs } = occasion;
  const isAsBefore = ({ cell, before }: FloatMove): boolean =>
    values.get(cell)?.units === before && (cell.period === ALL_TIME || calendar.dayAt(atMs) === calendar.dayAt(timeMs));
  if (!moves?.every(isAsBefore)) return applyPlan(plan, values, occasion);
  // Nobody else has changed this float, so it ends exactly where the record's did.
  const edit = new Edit(values, occasion, true);
  for (const { cell, before, after } of moves) edit.write(cell, before, after, cell.period !== ALL_TIME);
  edit.settle();
  return edit.draft.writes();
}

/** Joins each value's writes for as long as their reason stays the same. */
class History {
  readonly #all: { write: Write; occasion: Occasion; readonly reason: string | undefined }[] = [];
  readonly #latest = new Map<string, number>();

  add(write: Write, occasion: Occasion, reason: string | undefined): void {
    const { cell, after, isImplied } = write;
    const last = this.#all[this.#latest.get(cell.path) ?? -1];
    if (last !== undefined && last.reason === reason && last.write.isImplied === isImplied)
      Object.assign(last, { write: { ...last.write, after }, occasion });
    else this.#latest.set(cell.path, this.#all.push({ write, occasion, reason }) - 1);
  }

  inOrder(): DatedWrite[] {
    return this.#all.sort((a, b) => a.occasion.moment - b.occasion.moment);
  }
}

/**
 * Makes a record's updates again, each as of its own time, and gives their net writes or the first refusal.
 * @param commit The commit's own conditions, `at` and `reason`.
 * @param nextOccasion Gives the time of the commit, with a later moment at each call.
 */
export function applyReplay(
  { entries, expiring }: Replay,
  commit: Plan,
  values: Values,
  nextOccasion: () => Occasion,
): { writes: Write[]; history: DatedWrite[] } {
  const clock = nextOccasion();
  checkBefore(commit, values, clock);
  const draft = new Draft(expiring === undefined ? values : withExpired(values, expiring, clock));
  const history = new History();
  const isKept = ({ cell }: Write): boolean => !isExpired(cell.field, cell.period, clock);
  for (const entry of entries) {
    const { plan, timeMs } = entry;
    const occasion = { ...nextOccasion(), ...(commit.atMs === undefined && { nowMs: timeMs, atMs: timeMs }) };
    const writes = applyEntry(entry, draft, occasion);
    draft.absorb(writes);
    for (const write of writes.filter(isKept)) history.add(write, occasion, commit.reason ?? plan.reason);
  }
  checkAfter(commit, draft, clock);
  return { writes: draft.writes().filter(isKept), history: history.inOrder() };
}
