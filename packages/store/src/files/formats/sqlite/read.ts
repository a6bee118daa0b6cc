import { StatbookError } from '@statbook/core';
import { codeOf, LIMITS, messageOf, show } from '@statbook/core/internal/validation';
import { type Handle, openHandle } from '../../../db/sqlite/driver.js';
import { nextTurn } from '../../../system/timers.js';
import { badFile } from '../../io/faults.js';
import type { SourceFile } from '../../io/source-file.js';
import { optionName } from '../../options/option-names.js';
import type { FileCell } from '../../table/cell.js';
import { numberedName, type ReadContext, type Row, type Table } from '../../table/table.js';
import { Numeral } from '../../text/json-value.js';
import { JsonRows } from '../json/rows.js';
import { chooseTable, quote, type SqliteTable, type ValueReader } from './tables.js';

type Stored = bigint | number | string | Buffer | null;
type RowMaker = (values: readonly Stored[], line: number) => Row | Row[];

const ROWS_PER_BATCH = 1000;
const LOCK_TIMEOUT_MS = 5000;
/** What quick.db and keyv call their table unless told otherwise. */
const DEFAULT_STORES = ['json', 'keyv'];

const connect = ({ path }: SourceFile): Handle =>
  openHandle(path, { readonly: true, fileMustExist: true, timeout: LOCK_TIMEOUT_MS });

function unreadable(source: SourceFile, error: unknown): unknown {
  if (!codeOf(error).startsWith('SQLITE_')) return error;
  return badFile(source.name, `SQLite cannot read it: ${messageOf(error)}.`, error);
}

function cellOf(value: Stored): FileCell {
  if (value === null) return null;
  if (typeof value === 'string') return value.trim();
  if (typeof value === 'bigint') return new Numeral(String(value));
  // Written as SQL writes it, a blob can be an id and never passes for a number.
  if (typeof value !== 'number') return `x'${value.toString('hex', 0, LIMITS.idBytes)}'`;
  return Number.isFinite(value) ? new Numeral(String(value), Math.abs(value) > Number.MAX_SAFE_INTEGER) : String(value);
}

async function* readRows(
  source: SourceFile,
  table: SqliteTable,
  columns: string,
  rowsOf: RowMaker,
): AsyncGenerator<Row[]> {
  const db = connect(source);
  try {
    let [batch, line]: [(Row | Row[])[], number] = [[], 0];
    const select = db
      .prepare<[], Stored[]>(`select ${columns} from ${quote(table.name)}`)
      .raw()
      .safeIntegers();
    for (const values of select.iterate()) {
      if (batch.push(rowsOf(values, ++line)) < ROWS_PER_BATCH) continue;
      source.fractionRead = Math.min(1, line / (table.size ?? Infinity));
      yield batch.flat();
      batch = [];
      await nextTurn();
      source.signal?.throwIfAborted();
    }
    yield batch.flat();
  } catch (error) {
    throw unreadable(source, error);
  } finally {
    db.close();
  }
}

async function* readEntries(
  source: SourceFile,
  table: SqliteTable,
  readValue: ValueReader,
  context: ReadContext,
): AsyncGenerator<Row[]> {
  const { name, columns } = table;
  // A map of plain numbers is often named for what it counts.
  const isNamed =
    !DEFAULT_STORES.includes(name) && (context.wantsAll || context.isKnown(name)) && !context.isKnown('value');
  const maker = new JsonRows(source.name, context, isNamed ? name : undefined);
  const asText = columns.map((column) => `coalesce(cast(${quote(column)} as text), 'null')`).join();
  yield* readRows(source, table, asText, (values, line) => {
    const [key, text] = values as [string, string];
    let value;
    try {
      value = readValue(`${source.name}, key ${show(key)}`, text);
    } catch (error) {
      if (!(error instanceof StatbookError) || error.code !== 'BAD_FILE') throw error;
      return maker.faulty({ line, key }, 'Its value is not plain data.');
    }
    return maker.ofEntry(key, value, line);
  });
  maker.end();
}

function findTable(source: SourceFile, context: ReadContext): SqliteTable {
  let db: Handle | undefined;
  try {
    return chooseTable((db = connect(source)), source.name, context);
  } catch (error) {
    throw unreadable(source, error);
  } finally {
    db?.close();
  }
}

/** A plain table or view, or the store of quick.db, enmap or keyv. The file is only ever read. */
export function openSqlite(source: SourceFile, context: ReadContext): Table {
  const { options } = context;
  if (options.columns !== undefined)
    throw badFile(
      source.name,
      `the columns of a SQLite table have names. Give ${optionName(options, 'map')} in place of ${optionName(options, 'columns')}.`,
    );
  const table = findTable(source, context);
  const { readValue } = table;
  const common = { source, delimiter: ',', unit: 'row' } as const;
  if (readValue !== undefined) return { ...common, rows: () => readEntries(source, table, readValue, context) };
  const columns = table.columns.map((column, index) => column.trim() || numberedName(index));
  const rowOf: RowMaker = (values, line) => ({ line, columns, cells: values.map(cellOf) });
  return { ...common, header: columns, rows: () => readRows(source, table, '*', rowOf) };
}
