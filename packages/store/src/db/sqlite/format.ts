import type { Format } from '@statbook/core/internal/model';
import { newerFormat } from '../errors.js';
import { FORMAT } from '../tables.js';
import type { Handle } from './driver.js';
import { notABook } from './errors.js';

/** "STBK", in the file's header. */
const APPLICATION_ID = 0x5354424b;

const TABLES = `
create table _book (
  revision integer not null, schema text not null, last_id integer not null,
  sweep_at integer not null, sweep_place text
) strict;
insert into _book values (0, '{"records":{}}', 0, 0, null);

create table _types (id integer primary key, name text not null unique) strict;

create table _fields (
  id integer primary key, type integer not null, group_name text not null, name text not null,
  kind text not null, holds text not null, rule text not null, scale integer not null,
  ranked integer not null, active integer not null, retired_members text not null, retired_periods text not null
) strict;

create table _subjects (
  type integer not null, subject text not null, label text,
  primary key (type, subject)
) strict, without rowid;

create table _cells (
  type integer not null, subject text not null, period text not null, field integer not null, member text not null,
  value real not null, reached integer not null, score real,
  primary key (type, subject, period, field, member)
) strict, without rowid;
create index _boards on _cells (field, member, period, score, reached, subject) where score is not null;

create table _history (
  type integer not null, subject text not null, moment integer not null, position integer not null,
  period text not null, field integer not null, member text not null,
  value_before real not null, value_after real not null, at integer not null, source text not null, reason text,
  primary key (type, subject, moment, position)
) strict, without rowid;

create table _keys (
  type integer not null, subject text not null, key text not null,
  request text not null, changes text not null, expires integer not null,
  primary key (type, subject, key)
) strict, without rowid;
create index _keys_by_expiry on _keys (expires);

create table _feed (
  seq integer primary key, weight integer not null, moment integer not null, entries text not null
) strict;
insert into _feed values (0, 0, 0, '[]');

create table _imports (fingerprint text primary key, at integer not null) strict, without rowid;
`;

const pathOf = (row: string): string => `f.group_name || '.' ||
    case f.kind when 'counter' then f.name when 'flags' then ${row}.member else ${row}.member || '.' || f.name end`;
const timeOf = (ms: string): string => `strftime('%Y-%m-%dT%H:%M:%fZ', ${ms} / 1000.0, 'unixepoch')`;
// The shell prints a real 5 as "5.0".
const WHOLE = { 1: `in ('exact', 'flag')`, 2: `not in ('float', 'ratio')` };
const numberOf = (real: string, format: Format): string =>
  `case when f.holds ${WHOLE[format]} and f.scale = 1 then cast(${real} as integer) else ${real} end`;

const viewsOf = (format: Format): string => `
create view statbook_subjects as
  select t.name as type, s.subject as id, s.label
  from _subjects s join _types t on t.id = s.type;

create view statbook_values as
  select t.name as type, c.subject as id, ${pathOf('c')} as path, nullif(c.period, '') as period,
    ${numberOf('c.value / f.scale', format)} as value, ${timeOf('c.reached / 1000')} as reached
  from _cells c join _types t on t.id = c.type join _fields f on f.id = c.field
  where f.active${format === 1 ? '' : ` and f.holds <> 'cooldown'`} and (f.retired_members = '[]' or c.member not in (select value from json_each(f.retired_members)));

create view statbook_history as
  select t.name as type, h.subject as id, ${timeOf('h.at')} as at, ${pathOf('h')} as path,
    nullif(h.period, '') as period, ${numberOf('h.value_before', format)} as before, ${numberOf('h.value_after', format)} as after,
    h.source, h.reason
  from _history h join _types t on t.id = h.type join _fields f on f.id = h.field;
`;

/** Whether the database is empty. One that is neither empty nor a book that this release can read is refused. */
export function isBlank(handle: Handle, bookName: string): boolean {
  // One statement sees one state of a file that another process may be making just now.
  const { id, format, objects } = handle
    .prepare(
      `select application_id as id, user_version as format, (select count(*) from sqlite_schema) as objects
       from pragma_application_id, pragma_user_version`,
    )
    .get() as { id: number; format: number; objects: number };
  if (id === 0 && format === 0 && objects === 0) return true;
  if (id !== APPLICATION_ID) throw notABook(bookName);
  if (format > FORMAT) throw newerFormat(bookName, format);
  return false;
}

/** To be run inside a write transaction, so that a book is whole or not there at all. */
export function install(handle: Handle, bookName: string): void {
  if (!isBlank(handle, bookName)) return;
  handle.exec(`${TABLES}${viewsOf(1)} pragma application_id = ${APPLICATION_ID}; pragma user_version = 1;`);
}

/** Only the views differ between the formats, since there are more kinds of value. */
export function raiseFormat(handle: Handle): void {
  if (handle.pragma('user_version', { simple: true }) === FORMAT) return;
  const drops = ['subjects', 'values', 'history'].map((view) => `drop view if exists statbook_${view};`);
  handle.exec(`${drops.join(' ')} ${viewsOf(FORMAT)} pragma user_version = ${FORMAT};`);
}
