import { StatbookError } from '@statbook/core';
import { newerFormat } from '../errors.js';
import { FORMAT } from '../tables.js';
import { notABook } from './errors.js';
import { TAKE_BOOK, type Transaction } from './transaction.js';

/** "STBK". There is no table to lock until one has been made. */
const INSTALL_LOCK = 0x5354424b;

/** Sorts by bytes, as SQLite does, whatever the database's locale. */
const TEXT = 'text collate "C"';
const SUBJECT = `type integer not null, subject ${TEXT} not null`;
const CELL = `period ${TEXT} not null, field integer not null, member ${TEXT} not null`;

// The free space in _cells lets a value that is not ranked change without touching an index.
const TABLES = `
create table statbook._format (format integer primary key);
insert into statbook._format values (1);

create table statbook._book (
  revision integer not null, schema text not null, last_id integer not null,
  sweep_at bigint not null, sweep_place text, id integer primary key
);
insert into statbook._book values (0, '{"records":{}}', 0, 0, null, 1);

create table statbook._types (id integer primary key, name ${TEXT} not null unique);

create table statbook._fields (
  id integer primary key, type integer not null, group_name text not null, name text not null,
  kind text not null, holds text not null, rule text not null, scale integer not null,
  ranked integer not null, active integer not null, retired_members text not null, retired_periods text not null
);

create table statbook._subjects (${SUBJECT}, label text, primary key (type, subject));

create table statbook._cells (
  ${SUBJECT}, ${CELL}, value double precision not null, reached bigint not null, score double precision,
  primary key (type, subject, period, field, member)
) with (fillfactor = 85);
create index _boards on statbook._cells (field, member, period, score, reached, subject) where score is not null;

create table statbook._history (
  ${SUBJECT}, moment bigint not null, position bigint not null, ${CELL},
  value_before double precision not null, value_after double precision not null,
  at bigint not null, source text not null, reason text,
  primary key (type, subject, moment, position)
);

create table statbook._keys (
  ${SUBJECT}, key ${TEXT} not null, request text not null, changes text not null, expires bigint not null,
  primary key (type, subject, key)
);
create index _keys_by_expiry on statbook._keys (expires);

create table statbook._feed (
  moment bigint not null, xid xid8 not null, weight integer not null, entries text not null,
  primary key (moment, xid)
);
create index _feed_by_xid on statbook._feed (xid);

create table statbook._trimmed (times bigint not null, highest xid8 not null, id integer primary key);
insert into statbook._trimmed values (0, '0', 1);

create table statbook._imports (fingerprint ${TEXT} primary key, at bigint not null);
`;

const pathOf = (row: string): string => `f.group_name || '.' ||
    case f.kind when 'counter' then f.name when 'flags' then ${row}.member else ${row}.member || '.' || f.name end`;
const timeOf = (ms: string): string => `to_timestamp(${ms} / 1000.0)`;

const VALUES_VIEW = `
create or replace view statbook.statbook_values as
  select t.name as type, c.subject as id, ${pathOf('c')} as path, nullif(c.period, '') as period,
    c.value / f.scale as value, ${timeOf('c.reached / 1000')} as reached
  from statbook._cells c join statbook._types t on t.id = c.type join statbook._fields f on f.id = c.field
  where f.active = 1 and f.holds <> 'cooldown'
    and (f.retired_members = '[]' or not f.retired_members::jsonb ? c.member);
`;

const VIEWS = `${VALUES_VIEW}
create view statbook.statbook_subjects as
  select t.name as type, s.subject as id, s.label
  from statbook._subjects s join statbook._types t on t.id = s.type;

create view statbook.statbook_history as
  select t.name as type, h.subject as id, ${timeOf('h.at')} as at, ${pathOf('h')} as path,
    nullif(h.period, '') as period, h.value_before as before, h.value_after as after, h.source, h.reason
  from statbook._history h join statbook._types t on t.id = h.type join statbook._fields f on f.id = h.field;
`;

const INSPECT_SCHEMA = `select current_setting('server_version_num')::integer / 10000 as version,
    current_setting('server_encoding') as encoding, count(n.oid) > 0 as "hasSchema", count(c.oid) as objects,
    count(*) filter (where c.relname in ('_format', '_book')) = 2 as "isBook"
  from pg_namespace n left join pg_class c on c.relnamespace = n.oid where n.nspname = 'statbook'`;
const READ_FORMAT = 'select max(format) as format from statbook._format';

const RAISE_FORMAT = `update statbook._format set format = ${FORMAT} where format < ${FORMAT}
  returning pg_get_viewdef(to_regclass('statbook.statbook_values')) not like '%cooldown%' as "isOutdated"`;

// The first with 64-bit transaction ids, which the feed is read by.
const OLDEST_SERVER = 13;

interface SchemaInfo {
  readonly version: number;
  readonly encoding: string;
  readonly hasSchema: boolean;
  readonly objects: number;
  readonly isBook: boolean;
}

/** What the schema "statbook" is. One that is neither empty nor a book that this release can read is refused. */
export async function inspectSchema(
  source: Pick<Transaction, 'once'>,
  bookName: string,
): Promise<'missing' | 'empty' | 'book'> {
  const [found] = (await source.once<SchemaInfo>({ sql: INSPECT_SCHEMA, parameters: [] })) as [SchemaInfo];
  if (found.version < OLDEST_SERVER)
    throw new StatbookError(
      'STORAGE',
      `${bookName} is PostgreSQL ${found.version}, but a book needs ${OLDEST_SERVER} or later.`,
    );
  if (found.encoding !== 'UTF8' && found.encoding !== 'SQL_ASCII')
    throw new StatbookError(
      'STORAGE',
      `${bookName} is encoded in ${found.encoding}, which cannot hold every id. Use a database made with "createdb --encoding UTF8".`,
    );
  if (found.objects === 0) return found.hasSchema ? 'empty' : 'missing';
  const [row] = found.isBook ? await source.once<{ format: number | null }>({ sql: READ_FORMAT, parameters: [] }) : [];
  if (typeof row?.format !== 'number') throw notABook(bookName);
  if (row.format > FORMAT) throw newerFormat(bookName, row.format);
  return 'book';
}

/** Makes the tables, unless another process just has, and takes the book for the rest of the transaction. */
export async function install(transaction: Transaction, bookName: string): Promise<void> {
  await transaction.script(`select pg_advisory_xact_lock(${INSTALL_LOCK})`);
  const state = await inspectSchema(transaction, bookName);
  // A role that was given the schema may have no right to make one, even "if not exists".
  if (state === 'missing') await transaction.script('create schema statbook');
  if (state !== 'book') await transaction.script(TABLES + VIEWS);
  await transaction.script(TAKE_BOOK);
}

/** The view of a book that an older release made would list cooldowns as values. Only its owner can replace it. */
export async function raiseFormat(transaction: Transaction): Promise<void> {
  const raised = await transaction.once<{ isOutdated: boolean | null }>({ sql: RAISE_FORMAT, parameters: [] });
  if (raised[0]?.isOutdated === true) await transaction.script(VALUES_VIEW);
}
