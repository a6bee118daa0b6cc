import { StatbookError } from '@statbook/core';
import { codeOf, listNames, messageOf, show } from '@statbook/core/internal/validation';
import { type Handle, openHandle } from '../../../db/sqlite/driver.js';
import { nextTurn } from '../../../system/timers.js';
import { badFile } from '../../io/faults.js';
import type { SourceFile } from '../../io/source.js';
import { optionName } from '../../options/option-names.js';
import type { ReadOptions } from '../../options/types.js';
import type { ReadContext, Row, Table } from '../../table/table.js';
import type { Json } from '../../text/json-value.js';
import { JsonRows } from '../json/rows.js';
import { readEnmapValue, readQuickDbValue } from './stored-values.js';

const ROWS_PER_BATCH = 1000;
const LOCK_TIMEOUT_MS = 5000;
const READERS: Readonly<Record<string, (name: string, text: string) => Json>> = {
  'id,json': readQuickDbValue,
  'key,value': readEnmapValue,
};

interface Store {
  readonly name: string;
  /** The columns of the key and the value, which tell quick.db from enmap. */
  readonly columns: string;
  readonly size: number;
}

const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const connect = ({ path }: SourceFile): Handle =>
  openHandle(path, { readonly: true, fileMustExist: true, timeout: LOCK_TIMEOUT_MS });

function unreadable(source: SourceFile, error: unknown): unknown {
  if (!codeOf(error).startsWith('SQLITE_')) return error;
  return badFile(source.name, `SQLite cannot read it: ${messageOf(error)}.`, error);
}

function listStores(source: SourceFile): Store[] {
  const db = connect(source);
  try {
    const names = db
      .prepare<[], string>("select name from sqlite_schema where type = 'table' and rootpage > 0")
      .pluck()
      .all();
    const columnsOf = db.prepare<[string], string>('select lower(name) from pragma_table_info(?)').pluck();
    return names.flatMap((name) => {
      const columns = columnsOf.all(name).join();
      if (!Object.hasOwn(READERS, columns)) return [];
      const count = db.prepare<[], number>(`select count(*) from ${quote(name)}`).pluck();
      return { name, columns, size: count.get() ?? 0 };
    });
  } finally {
    db.close();
  }
}

function chooseStore(source: SourceFile, options: ReadOptions): Store {
  const asked = options.table;
  const stores = listStores(source);
  if (stores.length === 0)
    throw badFile(
      source.name,
      'it is a SQLite file, but has no table of quick.db (ID, json) or enmap (key, value). Export its table as CSV.',
    );
  const filled = stores.filter(({ size }) => size > 0);
  const likely = filled.length > 0 ? filled : stores.slice(0, 1);
  const [store, second] =
    asked === undefined ? likely : stores.filter(({ name }) => name.toLowerCase() === asked.toLowerCase());
  if (store !== undefined && second === undefined) return store;
  const choices = `the tables ${listNames(stores.map(({ name }) => name))}. Choose one with ${optionName(options, 'table')}.`;
  throw badFile(
    source.name,
    asked === undefined ? `it has ${choices}` : `it has no table ${show(asked)}, only ${choices}`,
  );
}

async function* readRows(source: SourceFile, store: Store, context: ReadContext): AsyncGenerator<Row[]> {
  // A map of plain numbers is often named for what it counts.
  const isNamed =
    store.name !== 'json' && (context.wantsAll || context.isKnown(store.name)) && !context.isKnown('value');
  const maker = new JsonRows(context, isNamed ? store.name : undefined);
  const rowsOf = (key: string, text: string, line: number): Row[] => {
    try {
      return maker.ofEntry(key, READERS[store.columns]?.(`${source.name}, key ${show(key)}`, text) ?? null, line);
    } catch (error) {
      if (!(error instanceof StatbookError) || error.code !== 'BAD_FILE') throw error;
      return [maker.faulty({ line, key }, 'Its value is not plain data.')];
    }
  };
  const db = connect(source);
  try {
    const columns = store.columns.replace(/\w+/g, "coalesce(cast($& as text), 'null')");
    let [batch, line]: [Row[][], number] = [[], 0];
    const select = db.prepare<[], [string, string]>(`select ${columns} from ${quote(store.name)}`).raw();
    for (const [key, text] of select.iterate()) {
      if (batch.push(rowsOf(key, text, ++line)) < ROWS_PER_BATCH) continue;
      source.fractionRead = Math.min(1, line / store.size);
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

/** The SQLite file of quick.db or enmap, which is only ever read. */
export function openSqlite(source: SourceFile, context: ReadContext): Table {
  try {
    const store = chooseStore(source, context.options);
    return { source, delimiter: ',', unit: 'row', rows: () => readRows(source, store, context) };
  } catch (error) {
    throw unreadable(source, error);
  }
}
