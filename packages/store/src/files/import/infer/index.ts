import { type RecordDefinition, StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ImportPass } from '../pass/import-pass.js';
import { Notes } from '../pass/notes.js';
import { chooseAll } from './choose.js';
import { declare } from './declare.js';
import { explain } from './explain.js';
import { LongTableCheck } from './long-table.js';
import { type Column, type Columns, profileTable } from './profile.js';

export interface Inference {
  readonly definition: RecordDefinition;
  /** The headers that the notes name as left out. */
  readonly leftOut: ReadonlySet<string>;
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

/** The record type that the files call for: what `held` declares, and a value for each other column that holds one. */
export async function inferDefinition(pass: ImportPass, held: RecordDefinition): Promise<Inference> {
  const columns: Columns = new Map();
  const long = new LongTableCheck();
  const { options } = pass;
  for await (const table of pass.tables()) await profileTable(table, pass, columns, long);
  pass.named.checkAllMet(pass.name);
  for (const column of columns.values()) checkRule(column, pass);
  const choices = chooseAll([...columns.values()], pass.matcher.type);
  long.check(pass.name, choices, options);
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
  return {
    definition,
    leftOut: new Set(choices.filter(({ as }) => as === 'nothing').map(({ column }) => column.header)),
  };
}
