import { listNames, show } from '@statbook/core/internal/validation';
import type { Handle } from '../../../db/sqlite/driver.js';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import { matchesName, type ReadContext } from '../../table/table.js';
import type { Json } from '../../text/json-value.js';
import { readEnmapValue, readQuickDbValue } from './stored-values.js';

export type ValueReader = (name: string, text: string) => Json;

/** A table or view of another program's database. */
export interface SqliteTable {
  readonly name: string;
  readonly columns: readonly string[];
  /** For a key-value store, whose two columns are a key and its JSON. */
  readonly readValue: ValueReader | undefined;
  /** Undefined for a view, which may take any time to count. */
  readonly size: number | undefined;
}

/** By the columns of the key and the value. keyv has enmap's, and plain JSON in them. */
const READERS = new Map([
  ['id,json', readQuickDbValue],
  ['key,value', readEnmapValue],
]);
/** What SQLite, enmap and the usual ORMs keep for themselves. */
const BOOKKEEPING =
  /^(?:sqlite_|internal::|_?(?:knex|prisma|schema|drizzle)?_*migrations|sequelizemeta$|alembic_version$)/i;

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;

/** A table has the columns of a store by chance if the options name them as columns. */
function readerOf(db: Handle, name: string, columns: readonly string[], context: ReadContext): ValueReader | undefined {
  const reader = READERS.get(columns.join().toLowerCase());
  const [[key = '', value = ''], { id, namesFrom }] = [columns, context.options];
  if (reader === undefined || (namesFrom !== undefined && matchesName(key, namesFrom))) return undefined;
  if (id === undefined || !matchesName(key, id)) return reader;
  const first = db
    .prepare<[], unknown>(`select ${quote(value)} from ${quote(name)} limit 1`)
    .pluck()
    .get();
  return typeof first === 'string' && /^"?[{[]/.test(first) ? reader : undefined;
}

function describe(db: Handle, name: string, isStored: boolean, context: ReadContext): SqliteTable {
  const columns = db
    .prepare(`select * from ${quote(name)}`)
    .columns()
    .map((column) => column.name);
  const size = isStored
    ? db
        .prepare<[], number>(`select count(*) from ${quote(name)}`)
        .pluck()
        .get()
    : undefined;
  return { name, columns, size, readValue: readerOf(db, name, columns, context) };
}

/** The table that was asked for, or else the only one with rows. A key-value store comes before a plain table. */
export function chooseTable(db: Handle, file: string, context: ReadContext): SqliteTable {
  const all = db
    .prepare<[], { name: string; isStored: number }>(
      "select name, rootpage > 0 as isStored from sqlite_schema where type in ('table', 'view')",
    )
    .all();
  const listed = all.filter(({ name }) => !BOOKKEEPING.test(name));
  const [asked, option] = [context.options.table, optionName(context.options, 'table')];
  const choices = `${listNames(
    listed.map(({ name }) => name),
    50,
  )}. Choose one with ${option}.`;
  if (listed.length === 0 && asked === undefined) throw badFile(file, 'it is a SQLite file with no table.');
  if (asked !== undefined) {
    const found =
      all.find(({ name }) => name === asked) ?? all.find(({ name }) => name.toLowerCase() === asked.toLowerCase());
    if (found === undefined) throw badFile(file, `it has no table ${show(asked)}, only the tables ${choices}`);
    return describe(db, found.name, found.isStored === 1, context);
  }
  const tables = listed.filter(({ isStored }) => isStored === 1).map(({ name }) => describe(db, name, true, context));
  const isStore = ({ readValue }: SqliteTable): boolean => readValue !== undefined;
  const filled = tables.filter(({ size }) => size !== 0);
  const [chosen, second] =
    [filled.filter(isStore), filled, tables.filter(isStore).slice(0, 1), tables].find(({ length }) => length > 0) ?? [];
  if (chosen === undefined || second !== undefined) throw badFile(file, `it has the tables ${choices}`);
  const others = filled.filter((table) => table !== chosen).map(({ name }) => name);
  if (others.length > 0)
    context.note(`Read ${show(chosen.name)}, and left out ${listNames(others)}. ${option} chooses.`);
  return chosen;
}
