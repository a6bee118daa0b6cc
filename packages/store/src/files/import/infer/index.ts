import { type RecordDefinition, StatbookError } from '@statbook/core';
import { listNames, show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import { numberedName } from '../../table/table.js';
import type { ImportPass } from '../pass/import-pass.js';
import { Notes } from '../pass/notes.js';
import { type Choice, chooseAll } from './choose.js';
import { declare, suggestPath } from './declare.js';
import { explain } from './explain.js';
import { foldNotes } from './fold-notes.js';
import { LongTableCheck } from './long-table.js';
import { type Column, type Columns, profileTable } from './profile.js';

export interface Inference {
  readonly definition: RecordDefinition;
  /** The headers that the notes name as left out. */
  readonly leftOut: ReadonlySet<string>;
  /** The notes to add once it is known how many subjects the rows have. */
  readonly notesFor: (rows: number, subjects: number) => string[];
}

function checkRule({ header, path = '', rule, isDeclared }: Column, { matcher, options }: ImportPass): void {
  const held = isDeclared ? matcher.type.fieldAt(path)?.rule : undefined;
  if (rule !== undefined && held !== undefined && rule !== held)
    throw new StatbookError(
      'SCHEMA_CONFLICT',
      `The book has ${show(path)} with the rule ${show(held)}, which ${optionName(options, 'rule', { [header]: rule })} cannot change. Send the column to a new counter with ${optionName(options, 'map', { [header]: `${path}2` })}, or start a new book.`,
      { path },
    );
}

/** A header can name only one value. All that repeat are told at once, since a wide table may have many. */
function checkRepeats(choices: readonly Choice[], { name, options, hasActivity }: ImportPass): void {
  const wanted = new Set(
    choices
      .filter(({ as, column }) => as !== 'nothing' && column.path === undefined)
      .map(({ column }) => column.header),
  );
  const repeats = choices.filter(({ column }) => column.repeatIndex !== undefined && wanted.has(column.header));
  if (repeats.length === 0) return;
  const numberOf = ({ column }: Choice): string => numberedName(column.repeatIndex ?? 0);
  const pathOf = ({ as, column }: Choice): string =>
    `${suggestPath(column.header, as === 'flag', hasActivity)} ${(column.repeatIndex ?? 0) + 1}`;
  const [values, others] = [repeats.filter(({ as }) => as !== 'nothing'), repeats.filter(({ as }) => as === 'nothing')];
  const apart = [
    optionName(options, 'map', Object.fromEntries(values.map((choice) => [numberOf(choice), pathOf(choice)]))),
    ...(others.length > 0 ? [optionName(options, 'skip', others.map(numberOf))] : []),
  ];
  const headers = listNames([...new Set(repeats.map(({ column }) => column.header))]);
  const keep = values.length > 0 ? `, or keep them apart with ${apart.join(' ')}` : '';
  throw badFile(
    name,
    `several columns have one header: ${headers}. Leave the later ones out with ${optionName(options, 'skip', repeats.map(numberOf))}${keep}.`,
  );
}

/** The record type that the files call for: what `held` declares, and a value for each other column that holds one. */
export async function inferDefinition(pass: ImportPass, held: RecordDefinition): Promise<Inference> {
  const columns: Columns = new Map();
  const long = new LongTableCheck();
  const { options } = pass;
  const faults: (string | undefined)[] = [];
  for await (const table of pass.tables()) faults.push(await profileTable(table, pass, columns, long));
  const fault = faults.find((text) => text !== undefined);
  if (columns.size === 0 && fault !== undefined) throw badFile(pass.name, `no row can be read. ${fault}`);
  pass.named.checkAllMet(pass.name);
  for (const column of columns.values()) {
    checkRule(column, pass);
    column.holdsMeans = pass.holdsMeans(column.header);
  }
  const choices = chooseAll([...columns.values()], pass.matcher.type);
  checkRepeats(choices, pass);
  long.check(pass.name, choices, options, pass.notes);
  const definition = declare(held, choices, pass.hasActivity, options);
  const isEmpty = Object.keys(definition).length === 0;
  const notes = isEmpty ? new Notes() : pass.notes;
  explain(choices, options, notes);
  if (isEmpty)
    throw badFile(
      pass.name,
      ['no column holds only numbers, or only true and false, so there is nothing to infer.', ...notes.texts].join(
        '\n  ',
      ),
    );
  // Such rows of one subject go to different values.
  const hasOwnCells =
    pass.hasActivity || options.namesFrom !== undefined || options.keyPattern?.includes('{field}') === true;
  return {
    definition,
    leftOut: new Set(choices.filter(({ as }) => as === 'nothing').map(({ column }) => column.header)),
    notesFor: (rows, subjects) => (hasOwnCells ? [] : foldNotes(choices, options, rows, rows - subjects)),
  };
}
