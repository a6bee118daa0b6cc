import type { Rule } from '@statbook/core';
import { checkLimit, LIMITS, show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';

import { isTaken, placeOf, type Table } from '../../table/table.js';
import { Numeral } from '../../text/json-value.js';
import { Binder, type Binding } from '../columns/binding.js';
import type { ImportPass } from '../pass/import-pass.js';
import { ColumnProfile } from './column-profile.js';
import { suggestPath } from './declare.js';
import type { LongTableCheck } from './long-table.js';

/** A column of the files, and all that is known of it. */
export interface Column {
  readonly header: string;
  /** The name in the header's lowest row. */
  readonly ownName: string;
  readonly profile: ColumnProfile;
  /** Where `map` or the schema sends it. */
  readonly path: string | undefined;
  readonly isDeclared: boolean;
  readonly rule: Rule | undefined;
  /** Whether an option says that it is wanted. */
  readonly isAsked: boolean;
  /** Whether it is in an export, which has only values. */
  readonly isExported: boolean;
  /** Whether it stands beside the names and values of a long table. */
  readonly isBesideLong: boolean;
  /** Whether a 0 or 1 in it was a number of JSON, which has true and false for flags. */
  hasJsonNumber: boolean;
  /** Whether the file's totals show that it holds means. */
  holdsMeans: boolean;
  /** Its place, if a column before it has the same header. */
  readonly repeatIndex: number | undefined;
}

/** The columns by their path if they have one, and else by their header, in the order in which they came. */
export type Columns = Map<string, Column>;

type Placed = readonly (readonly [index: number, column: Column])[];

const spellingOf = (header: string): string => header.normalize('NFKC').toLowerCase().replaceAll('_', ' ');

/** The key of a column. One that another file, or another row, has spelt otherwise is the same column. */
function keyOf(header: string, binding: Binding, pass: ImportPass, columns: Columns): string {
  const [exact, loose] = [`:${header}`, `~${spellingOf(header)}`];
  const first = columns.get(loose)?.header ?? header;
  if (first === header) return loose;
  if (columns.has(exact) || binding.columns.includes(first)) return exact;
  const pathOf = (name: string): string => suggestPath(name, false, pass.hasActivity);
  const apart = optionName(pass.options, 'map', { [first]: pathOf(first), [header]: pathOf(header) });
  pass.notes.add(`Read ${show(header)} as ${show(first)}. ${apart} keeps them apart.`);
  return loose;
}

/** Adds the columns of a binding that are new. Gives those whose cells are of interest. */
function placeColumns(table: Table, binding: Binding, pass: ImportPass, columns: Columns): Placed {
  const { values, unused, rules, roles, isExport } = binding;
  const bound = values.map(({ index, path, mappedTo }) => {
    // The keys under a name that is mapped to a property are its activities.
    const target = mappedTo?.includes('.*.') ? mappedTo : path;
    return { index, path: target, isDeclared: mappedTo === undefined || pass.isDeclared(target) };
  });
  const all = [...bound, ...unused.map((index) => ({ index, path: undefined, isDeclared: false }))];
  const headers = new Set<string>();
  return all
    .sort((a, b) => a.index - b.index)
    .flatMap(({ index, path, isDeclared }) => {
      const [header = '', rule] = [binding.columns[index], rules.get(index)];
      const isRepeat = table.header !== undefined && path === undefined && headers.size === headers.add(header).size;
      const repeatIndex = isRepeat ? index : undefined;
      const key = path ?? (isRepeat ? `${index}:${header}` : keyOf(header, binding, pass, columns));
      const column = columns.get(key) ?? {
        header,
        ownName: table.aliases?.[index]?.find((alias) => header.endsWith(` ${alias}`)) ?? header,
        profile: new ColumnProfile(),
        path,
        isDeclared,
        rule,
        isAsked: path !== undefined || rule !== undefined,
        isExported: isExport,
        isBesideLong: path === undefined && pass.options.valuesFrom !== undefined && index !== roles.valuesFrom,
        hasJsonNumber: false,
        holdsMeans: false,
        repeatIndex,
      };
      // An open group has no end of names, and none of them is to be declared.
      if (!isDeclared || columns.size < LIMITS.fieldsPerType / 2) columns.set(key, column);
      return isDeclared ? [] : [[index, column] as const];
    });
}

function checkEncoding({ warning, source }: Table, columns: Columns, pass: ImportPass): void {
  const misread = [...columns.values()].find(
    ({ header, path, profile }) => !['text', 'empty'].includes(profile.kind) && warning?.pattern.test(path ?? header),
  );
  if (misread !== undefined)
    throw badFile(
      source.name,
      `the header ${show(misread.header)} may be misread, since the file ${warning?.reason}. Name its encoding with ${optionName(pass.options, 'encoding')}.`,
    );
}

/** Reads a whole table into the profiles of its columns. Returns what is wrong with its first bad row. */
export async function profileTable(
  table: Table,
  pass: ImportPass,
  columns: Columns,
  long: LongTableCheck,
): Promise<string | undefined> {
  const binder = new Binder(table, pass.named, pass.matcher);
  const placed = new WeakMap<Binding, Placed>();
  const isJson = table.header === undefined;
  // A missing column is the likelier cause of a table with no rows, so it is told first.
  if (table.header !== undefined) binder.bind({ columns: table.header, cells: [] });
  let firstFault: string | undefined;
  for await (const rows of table.rows()) {
    const bad = rows.find(({ fault }) => fault !== undefined);
    firstFault ??= bad && pass.locate(`${placeOf(table, bad)}: ${bad.fault}`);
    for (const row of rows.filter(isTaken)) {
      const binding = binder.bind(row);
      if (!placed.has(binding)) placed.set(binding, placeColumns(table, binding, pass, columns));
      const place = (): string => pass.locate(placeOf(table, row));
      for (const [index, column] of placed.get(binding) ?? []) {
        const cell = row.cells[index] ?? null;
        if (isJson && cell instanceof Numeral) column.hasJsonNumber = true;
        if (!pass.isMissing(cell)) column.profile.add(cell, place);
      }
      long.add(row, binding);
    }
    checkLimit(columns.size, LIMITS.fieldsPerType, 'fields in a record type');
    pass.advance(table, rows.length);
  }
  checkEncoding(table, columns, pass);
  return firstFault;
}
