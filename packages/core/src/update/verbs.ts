import { type Cell, ROLL_UP } from '../model/cell.js';
import { checkHoldable, fold } from '../model/fold.js';
import { unwrittenUnits } from '../model/read-cell.js';
import { EVERY_PERIOD, type Selection } from '../model/selection.js';
import { writtenNames } from '../model/values.js';
import { isExpired, namePeriod } from '../periods/clock.js';
import { ALL_TIME } from '../periods/period.js';
import { StatbookError } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import { compareText } from '../validation/text.js';
import type { UpdateInProgress } from './update-in-progress.js';
import { checkGuards, checkReset, clampToBounds, exclusiveClash, nextValue } from './next-value.js';
import type { Verb } from './plan.js';

function reset(edit: UpdateInProgress, cell: Cell): void {
  // It already reads as unwritten, whether or not it has been swept away yet.
  if (isExpired(cell.field, cell.period, edit.context)) return;
  const held = edit.unitsOf(cell);
  if (held === undefined) return;
  if (!edit.force) checkReset(cell.field, cell.path);
  edit.write(cell, held, undefined);
  const starts = cell.period === ALL_TIME ? cell.field.cooldown?.starts : undefined;
  if (starts !== undefined) edit.draft.put(starts.cell(cell.member), undefined, edit.context.sequence);
}

/** Clears the streaks of the values whose every period a path names. Their runs may be all that is left of them. */
export function clearStreaks({ fields, members }: Selection, edit: UpdateInProgress): void {
  const sources = fields.filter(({ isDerived }) => !isDerived).flatMap((field) => [field, ...field.dependants]);
  for (const field of new Set(sources.flatMap(({ dependants }) => dependants))) {
    const { streak } = field;
    if (streak === undefined) continue;
    const names = members ?? new Set(edit.draft.written(field).map(([{ member }]) => member));
    for (const member of names) if (member !== ROLL_UP) edit.derived.clear({ field, streak, member });
  }
}

/** An open flag set holds only the flags that are set, so that it does not grow with every name it ever saw. */
function writeFlag(edit: UpdateInProgress, cell: Cell, units: number): void {
  edit.write(cell, edit.unitsOf(cell), units === 0 && cell.field.members === undefined ? undefined : units);
}

function setFlag(edit: UpdateInProgress, cell: Cell, units: number): void {
  const chosen = (edit.chosenFlags ??= new Map<string, number>());
  for (const member of units === 1 ? cell.field.exclusiveWith(cell.member) : []) {
    const sibling = cell.field.cell(member);
    if (member === cell.member || edit.unitsOf(sibling) !== 1) continue;
    if (chosen.get(sibling.path) === 1) throw exclusiveClash(sibling.path, cell.path);
    writeFlag(edit, sibling, 0);
  }
  chosen.set(cell.path, units);
  writeFlag(edit, cell, units);
}

function setPeriod(edit: UpdateInProgress, cell: Cell, units: number): void {
  const { field, path } = cell;
  if (isExpired(field, cell.period, edit.context)) {
    throw new StatbookError('OUT_OF_RANGE', `${show(path)} is older than the periods that "keep" holds.`, { path });
  }
  const held = edit.unitsOf(cell);
  if (field.isGuarded && !edit.force) checkGuards(field, held, units, path, unwrittenUnits(cell));
  edit.write(cell, held, units);
}

function set(edit: UpdateInProgress, cell: Cell, amount: number): void {
  if (cell.field.kind === 'flags') return setFlag(edit, cell, amount);
  if (cell.period !== ALL_TIME) return setPeriod(edit, cell, amount);
  if (cell.field.hasUnlock(cell.member)) (edit.chosenFlags ??= new Map()).set(cell.path, amount);
  const held = edit.unitsOf(cell);
  edit.write(cell, held, nextValue(cell.field, 'set', held, amount, edit.force, cell.path));
}

function accumulate(edit: UpdateInProgress, cell: Cell, amount: number, verb: 'add' | 'submit'): void {
  const { field } = cell;
  const held = edit.unitsOf(cell);
  const next = nextValue(field, verb, held, amount, edit.force, cell.path);
  edit.write(cell, held, next);
  if (field.periods.length === 0) return;

  // A sum's periods get the change that was applied. The others get the submission, even if the all-time value stood.
  let share = next;
  if (field.rule === 'sum') share = field.options.clamp === true ? next - (held ?? field.initial) : amount;
  else if (verb === 'submit') share = field.options.clamp === true ? clampToBounds(field, amount) : amount;
  for (const unit of field.periods) {
    const inPeriod = cell.inPeriod(namePeriod(unit, edit.context));
    if (isExpired(field, inPeriod.period, edit.context)) continue;
    const soFar = edit.unitsOf(inPeriod);
    const total = soFar === undefined ? share : checkHoldable(field, fold[field.rule](soFar, share), inPeriod.path);
    edit.write(inPeriod, soFar, total, true);
  }
}

/** What each verb does to one cell. */
export const verbs: Readonly<Record<Verb, (edit: UpdateInProgress, cell: Cell, amount: number) => void>> = {
  reset,
  set,
  add: (edit, cell, amount) => accumulate(edit, cell, amount, 'add'),
  submit: (edit, cell, amount) => accumulate(edit, cell, amount, 'submit'),
};

/** The cells that a step writes for this subject. */
export function cellsToWrite(target: Selection, edit: UpdateInProgress): Cell[] {
  const period = namePeriod(target.period, edit.context);
  if (target.kind === 'cell' && target.cell !== undefined && period !== EVERY_PERIOD)
    return [target.cell.inPeriod(period)];

  const fields = target.fields.filter(({ isDerived }) => !isDerived);
  if (period === EVERY_PERIOD) {
    const named = target.members && new Set(target.members);
    return fields.flatMap((field) => {
      const cells = edit.draft.written(field).map(([cell]) => cell);
      return cells
        .filter(({ member }) => named?.has(member) ?? field.hasMember(member))
        .sort((a, b) => compareText(a.path, b.path));
    });
  }
  // A subject has an open activity if it has written any of its properties.
  const properties = [...target.group.fields.declared.values()];
  const members = target.members ?? writtenNames(edit.draft, properties, [...new Set([ALL_TIME, period])]);
  return members.flatMap((member) => fields.map((field) => field.cell(member, period)));
}
