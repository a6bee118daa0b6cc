// Folds one subject's values into another's.
import { type Cell, ROLL_UP } from '../model/cell.js';
import type { Field } from '../model/field.js';
import type { Entry, Values, WrittenCell } from '../model/values.js';
import { isExpired } from '../periods/clock.js';
import { ALL_TIME, earliestIndex } from '../periods/period.js';
import { laterStart } from './cooldown.js';
import { foldEntries } from './fold-entries.js';
import type { MergePlan } from './plan-merge.js';
import { repairDerived } from './repair.js';
import { cellOfRun, overtakenRuns } from './runs.js';
import type { UpdateInProgress } from './update-in-progress.js';

/** Whether the subject has settled this already: it has written a `once` value, or chosen in an exclusive group. */
function isSettled(values: Values, cell: Cell): boolean {
  const { field, member } = cell;
  if (field.options.once === true && member !== ROLL_UP)
    return (values.get(field.cell(member)) ?? values.get(cell)) !== undefined;
  return field.exclusiveWith(member).some((rival) => values.get(field.cell(rival))?.units === 1);
}

function foldInto({ draft, context }: UpdateInProgress, cell: Cell, other: Entry): Entry {
  const { field } = cell;
  // The plan holds only the `last` values that win.
  const held = field.rule === 'last' ? undefined : draft.get(cell);
  if (held === undefined || field.cooldownOf === undefined) return foldEntries(cell, held, other);
  return { ...other, units: laterStart(held.units, other.units, context.nowMs) };
}

/** The written cells that a cell stands for. A run may be all that is left of its periods. */
function writtenFor(cell: Cell): Cell[] {
  const { field, member, period } = cell;
  if (field.streak === undefined) return member === ROLL_UP ? [] : [cell];
  const { of } = field.streak;
  return (of.ratio ?? [of]).map((source) => source.cell(member, period));
}

const withDependants = (field: Field): Field[] => [field, ...field.dependants.flatMap(withDependants)];

/**
 * Puts back the length of a best run that the merge has cut, as when a gain and a loss on one day make 0.
 * It goes under the earliest periods there are, since in its own place it would join the runs beside it.
 */
function keepLength([{ field, member }, { units, reached }]: WrittenCell, { draft, context }: UpdateInProgress): void {
  const { streak } = field;
  if (streak === undefined || units <= (draft.get(field.cell(member))?.units ?? 0)) return;
  const first = earliestIndex(streak.every);
  draft.put(cellOfRun({ field, streak, member }, { first, last: first + units - 1 }, context), units, reached);
  draft.merge(repairDerived(withDependants(field), draft, context));
}

/** Works out again all that follows from some cells. */
function rederive(cells: readonly Cell[], edit: UpdateInProgress): void {
  const { draft, context } = edit;
  const fields = [...new Set([...new Set(cells.map(({ field }) => field))].flatMap(withDependants))];
  const streaks = fields.filter(({ streak }) => streak !== undefined);
  for (const cell of streaks.flatMap((field) => overtakenRuns(field, draft, context)))
    draft.put(cell, undefined, context.sequence);
  const bestRuns = streaks
    .filter(({ streak }) => streak?.isBest)
    .flatMap((field) => draft.written(field).filter(([{ isState }]) => isState));
  draft.merge(repairDerived(fields, draft, context, { folded: cells }));
  for (const run of bestRuns) keepLength(run, edit);
}

/** Folds in the cells that `planMerge` gave. Bounds hold, but no guard or cooldown does. */
export function mergeCells({ cells, offered }: MergePlan, edit: UpdateInProgress): void {
  const { draft, context } = edit;
  for (const [cell, entry] of cells.filter(([cell]) => !isSettled(draft, cell))) {
    const { units, reached } = foldInto(edit, cell, entry);
    // All that a commit brings into a book arrives with it.
    draft.put(cell, units, context.replayed ? context.sequence : reached, cell.period !== ALL_TIME);
  }
  // A value that lost counts too: its runs have come without it, and have to be judged again.
  const theirs = offered.map(([cell]) => cell);
  const kept = theirs.filter(({ field, period }) => !isExpired(field, period, context));
  for (const cell of kept.flatMap(writtenFor)) edit.touch(cell);
  rederive(theirs, edit);
}
