import { type Cell, ROLL_UP } from '../model/cell.js';
import type { Field, Streak } from '../model/field.js';
import { isActive } from '../model/streak.js';
import { type Entry, MANY_CELLS, type Values, type WrittenCell } from '../model/values.js';
import type { Clock } from '../periods/calendar.js';
import { ALL_TIME, indexOfName } from '../periods/period.js';
import { deriveLevel, deriveRatio, foldMembers } from './derive.js';
import { Draft, type Write } from './draft.js';
import { cellOfRun, cutRuns, isJudged, joinRuns, lengthOfRun, runsFromPeriods, toRuns } from './runs.js';

// Over a billion writes to one sum could not round it further than this share of its members.
const MAX_DRIFT = 1e-6;

function latest(cells: readonly WrittenCell[]): number {
  return cells.reduce((sequence, [, { reached }]) => Math.max(sequence, reached), 0);
}

/** Whether an adjusted sum of floats can have come this far from the sum of its members, by rounding alone. */
function isDrift(field: Field, members: readonly WrittenCell[], held?: number, sum?: number): boolean {
  if (field.isExact || field.rule !== 'sum' || held === undefined || sum === undefined) return false;
  return Math.abs(held - sum) <= members.reduce((bound, [, { units }]) => bound + Math.abs(units) * MAX_DRIFT, 0);
}

function repairRollUps(field: Field, draft: Draft, isLenient: boolean): void {
  const byPeriod = new Map<string, WrittenCell[]>();
  for (const written of draft.written(field)) {
    const [{ member, period }] = written;
    if (!byPeriod.has(period)) byPeriod.set(period, []);
    if (field.hasMember(member) && field.foldsMembers(period)) byPeriod.get(period)?.push(written);
  }
  for (const [period, members] of byPeriod) {
    const cell = field.cell(ROLL_UP, period);
    const held = draft.get(cell)?.units;
    // Writing a value again makes it the last without moving its `reached`, so only the roll-up remembers.
    if (field.rule === 'last' && members.some(([, { units }]) => units === held)) continue;
    const sum = foldMembers(cell, members);
    const mayHaveDrifted = isLenient || members.length >= MANY_CELLS;
    if (!(mayHaveDrifted && isDrift(field, members, held, sum))) draft.put(cell, sum, latest(members));
  }
}

/** Repairs a ratio or a level: each of its cells follows from those of its sources with the same member and period. */
function repairCells(field: Field, draft: Draft, derive: typeof deriveRatio): void {
  const sources = new Map<string, { cell: Cell; parts: WrittenCell[] }>();
  // A level can also follow from a ratio that has parts but no value.
  for (const written of [field, ...field.sources, ...field.sources.flatMap(({ ratio = [] }) => ratio)].flatMap(
    (source) => draft.written(source),
  )) {
    const cell = field.cell(written[0].member, written[0].period);
    const source = sources.get(cell.path) ?? { cell, parts: [] };
    if (written[0].field !== field) source.parts.push(written);
    sources.set(cell.path, source);
  }
  for (const { cell, parts } of sources.values()) {
    const counted = parts.filter(([part]) => field.sources.includes(part.field));
    draft.put(cell, derive(cell, draft), latest(counted));
  }
}

/** The indexes of the periods of one member that a fold has left short of counting. */
function foldedAway(streak: Streak, member: string, folded: readonly Cell[], draft: Draft, clock: Clock): number[] {
  const { of } = streak;
  return folded
    .filter((cell) => cell.member === member && (of.ratio ?? [of]).includes(cell.field))
    .filter(
      ({ period }) => isJudged(streak, period, clock) && !isActive(streak, draft.get(of.cell(member, period))?.units),
    )
    .map(({ period }) => indexOfName(period));
}

/** A stored run is not cut for want of periods: they may have been dropped under a `keep` that has since been raised. */
function repairRuns(field: Field, streak: Streak, draft: Draft, clock: Clock, folded: readonly Cell[]): void {
  const byMember = new Map<string, { held: WrittenCell[]; periods: WrittenCell[] }>();
  for (const written of [...draft.written(field), ...draft.written(streak.of)]) {
    const [cell] = written;
    if (cell.member === ROLL_UP) continue;
    const cells = byMember.get(cell.member) ?? { held: [], periods: [] };
    (cell.field === field ? cells.held : cells.periods).push(written);
    byMember.set(cell.member, cells);
  }
  for (const [member, { held, periods }] of byMember) {
    const joined = joinRuns([...toRuns(held), ...runsFromPeriods(streak, periods, clock)]);
    const runs = foldedAway(streak, member, folded, draft, clock).reduce(cutRuns, joined);
    const reachedIn = new Map([...periods, ...held].map(([{ period }, { reached }]) => [period, reached]));
    for (const [cell] of held) draft.put(cell, undefined, 0);
    let best: Entry | undefined;
    for (const run of runs) {
      const cell = cellOfRun({ field, streak, member }, run, clock);
      const entry = { units: lengthOfRun(run), reached: reachedIn.get(cell.period) ?? latest(held) };
      draft.put(cell, entry.units, entry.reached);
      if (entry.units > (best?.units ?? 0)) best = entry;
    }
    if (streak.isBest) draft.put(field.cell(member, ALL_TIME), best?.units, best?.reached ?? 0);
  }
}

/** How many derived fields lie between a field and those that are written. */
const depthOf = ({ sources }: Field): number => Math.max(-1, ...sources.map(depthOf)) + 1;

export interface RepairOptions {
  /** Whether a sum of few floats may be off by rounding too, as it is if they were many until lately. */
  readonly isLenient?: boolean;
  /** The cells into which a rename or a merge has just folded others. */
  readonly folded?: readonly Cell[];
}

/**
 * The writes that would make a subject's derived cells agree with its other cells: none, if they already do.
 * It serves a schema change, a loaded file and a check for damage alike.
 */
export function repairDerived(
  fields: readonly Field[],
  values: Values,
  clock: Clock,
  { isLenient = false, folded = [] }: RepairOptions = {},
): Write[] {
  const draft = new Draft(values);
  for (const field of fields.toSorted((a, b) => depthOf(a) - depthOf(b))) {
    if (field.streak !== undefined) repairRuns(field, field.streak, draft, clock, folded);
    if (field.ratio !== undefined) repairCells(field, draft, deriveRatio);
    else if (field.levels !== undefined) repairCells(field, draft, deriveLevel);
    else if (field.kind !== 'counter' && field.cooldownOf === undefined) repairRollUps(field, draft, isLenient);
  }
  return draft.writes();
}
