import { StatbookError } from '@statbook/core';
import { ALL_TIME, type Field, type Selection, toUnits } from '@statbook/core/internal/model';
import { planStep, type Step } from '@statbook/core/internal/update';
import { parseUnits, show } from '@statbook/core/internal/validation';
import { badCell } from '../../io/faults.js';
import { type FileCell, isList, isZero, plainWhole, showCell, textOf, truthOf } from '../../table/cell.js';
import type { Row } from '../../table/table.js';
import type { HeaderMatcher } from '../columns/header-matcher.js';
import type { Notes } from '../pass/notes.js';
import type { CellParser } from './cell-parser.js';
import { numberReader } from './number-reader.js';

/** The update that one row is becoming. */
export interface RowDraft {
  readonly row: Row;
  readonly steps: Step[];
  activity: string | undefined;
}

/** Adds the steps for a cell that holds a value. */
export type CellWriter = (cell: FileCell, draft: RowDraft) => void;

export interface WriterContext {
  readonly matcher: HeaderMatcher;
  readonly parser: CellParser;
  readonly notes: Notes;
  readonly mode: 'submit' | 'set';
  /** Refuses text that may have been decoded wrongly. */
  readonly checkEncoding: (text: string) => string;
}

const MAX_ACTIVITIES_CACHED = 10_000;

function numberWriter(
  field: Field,
  path: string,
  column: string,
  { matcher, parser, notes, mode }: WriterContext,
): CellWriter {
  const isPeriod = matcher.type.select(path).period !== ALL_TIME;
  const { verb, target } = planStep(matcher.type, isPeriod ? 'set' : mode, path, 0);
  const numberOf = numberReader(field, column, parser, notes);
  return (cell, { row, steps }) => {
    const whole = plainWhole(cell);
    const amount = Number.isNaN(whole) ? parseUnits(field, numberOf(cell, row), path) : toUnits(field, whole, path);
    steps.push({ verb, target, amount });
  };
}

function timeWriter(field: Field, path: string, { matcher, parser, mode }: WriterContext): CellWriter {
  const { verb, target } = planStep(matcher.type, mode, path, 0);
  return (cell, { row, steps }) => {
    const amount = toUnits(field, parser.timeValueOf(cell, row), path);
    // Programs write 0 for "never". Submitted as 1970, it would beat every true time under the rule `min`.
    if (mode === 'set' || !isZero(cell)) steps.push({ verb, target, amount });
  };
}

function flagWriter({ path, cell: flag }: Selection, { matcher: { type }, mode }: WriterContext): CellWriter {
  const [off, on] = [planStep(type, 'set', path, false), planStep(type, 'set', path, true)];
  // Submitting false claims nothing, so it must not clear the flags of a preset or hold back an unlock.
  const ignoresFalse = mode === 'submit' && (flag === undefined || flag.field.hasUnlock(flag.member));
  return (cell, { steps }) => {
    const truth = truthOf(cell);
    if (truth === undefined)
      throw badCell(`${showCell(cell)} is not true or false. Write 1 or 0, true or false, yes or no.`);
    if (truth || !ignoresFalse) steps.push(truth ? on : off);
  };
}

/** For a flag set or an exclusive group, whose cell names the flags to set. */
function namesWriter({ group, kind, members, path }: Selection, { matcher, checkEncoding }: WriterContext): CellWriter {
  return (cell, { steps }) => {
    const texts = isList(cell) ? cell.map(textOf) : kind === 'exclusive' ? [textOf(cell)] : textOf(cell).split(/[,;|]/);
    if (!isList(cell) && typeof cell !== 'string' && kind === 'group')
      throw badCell(`${show(path)} takes a list of flags, got ${showCell(cell)}.`);
    for (const text of texts.filter((name) => name.trim() !== '')) {
      const flag = matcher.member(group, checkEncoding(text.trim()));
      if (kind === 'exclusive' && !members?.includes(flag))
        throw badCell(`${show(text)} is none of the flags of ${show(path)}.`);
      steps.push(planStep(matcher.type, 'set', `${group.name}.${flag}`, true));
    }
  };
}

/** For a property of each row's own activity. */
function propertyWriter({ group, path }: Selection, column: string, context: WriterContext): CellWriter {
  const writers = new Map<string, CellWriter>();
  return (cell, draft) => {
    const { activity } = draft;
    if (activity === undefined) throw badCell('It has a value, but the row has no activity.');
    let writer = writers.get(activity);
    if (writer === undefined) {
      if (activity === '*') throw badCell('An activity cannot be "*".');
      if (writers.size >= MAX_ACTIVITIES_CACHED) writers.clear();
      const cellPath = path.replace('.*.', () => `.${context.matcher.member(group, activity)}.`);
      writers.set(activity, (writer = writerFor(cellPath, column, context)));
    }
    writer(cell, draft);
  };
}

export function writerFor(path: string, column: string, context: WriterContext): CellWriter {
  const selection = context.matcher.type.select(path);
  const { kind, group } = selection;
  const [field] = selection.fields;
  if (kind === 'rollUp' && group.kind === 'matrix') return propertyWriter(selection, column, context);
  if (group.kind === 'flags' && (kind === 'group' || kind === 'exclusive')) return namesWriter(selection, context);
  if (field === undefined || (kind !== 'cell' && kind !== 'preset'))
    throw new StatbookError(
      'USAGE',
      `The column ${show(column)} needs the path of one value, but ${show(path)} names several.`,
      { path },
    );
  if (field.isTime) return timeWriter(field, path, context);
  return field.isFlag ? flagWriter(selection, context) : numberWriter(field, path, column, context);
}
