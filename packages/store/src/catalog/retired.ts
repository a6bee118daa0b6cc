import * as z from 'zod/mini';
import { type CounterOptions, type PeriodUnit, StatbookError } from '@statbook/core';
import { type Model, PERIOD_UNITS } from '@statbook/core/internal/model';
import { accept, compareText, nameFault, readOptions, show } from '@statbook/core/internal/validation';
import type { FieldRow } from '../db/tables.js';
import type { Catalog, CatalogRows } from './catalog.js';

/** A field that has left the schema, or has lost activities, flags or periods to it. Their values stay until pruned. */
export interface RetiredField extends Pick<FieldRow, 'name' | 'kind' | 'holds' | 'rule'> {
  readonly type: string;
  readonly group: string;
  readonly decimals: number;
  readonly members: readonly string[];
  readonly periods: readonly string[];
}

/** What a book knows of names that its schema no longer has. A type stands alone, so that it is listed even with no fields. */
export type Retired = RetiredField | { readonly type: string };

const retiredSchema = {
  type: accept.string,
  group: accept.string,
  name: accept.string,
  kind: accept.oneOf(['counter', 'property', 'flags']),
  holds: accept.oneOf(['exact', 'float', 'flag', 'ratio', 'time', 'level', 'streak']),
  rule: accept.oneOf(['sum', 'max', 'min', 'last']),
  decimals: accept.integer(0, 9),
  members: z.array(accept.string, 'a list of strings'),
  periods: z.array(accept.oneOf(PERIOD_UNITS), 'a list of periods'),
};

export const retiredMembers = (row: FieldRow): string[] => JSON.parse(row.retired_members) as string[];
export const retiredPeriods = (row: FieldRow): PeriodUnit[] => JSON.parse(row.retired_periods) as PeriodUnit[];

/** Tells fields apart within a book. */
export const keyOfField = (type: string | number, group = '', name = ''): string => `${type}\0${group}\0${name}`;
const keyOf = (entry: Retired): string =>
  'group' in entry ? keyOfField(entry.type, entry.group, entry.name) : keyOfField(entry.type);

/** In an order that does not depend on the book's past. */
export function retiredOf({ typeRows, fieldRows, types }: Catalog): Retired[] {
  const typeNames = new Map(typeRows.map(({ id, name }) => [id, name]));
  const fields = fieldRows.flatMap((row) => {
    const { group_name: group, name, kind, holds, rule } = row;
    const [members, periods] = [retiredMembers(row).sort(compareText), [...new Set(retiredPeriods(row))].sort()];
    if (row.active && members.length + periods.length === 0) return [];
    const [type, decimals] = [typeNames.get(row.type) ?? '', Math.round(Math.log10(row.scale))];
    return { type, group, name, kind, holds, rule, decimals, members, periods };
  });
  const goneTypes = typeRows.filter(({ name }) => !types.has(name)).map(({ name }) => ({ type: name }));
  return [...goneTypes, ...fields].sort((a, b) => compareText(keyOf(a), keyOf(b)));
}

function isValid(entry: Retired, { types }: Model): boolean {
  if (nameFault(entry.type, '') !== undefined) return false;
  if (!('group' in entry)) return Object.keys(entry).length === 1;
  const { type, group, name, kind, holds, decimals, members } = entry;
  if (Object.keys(entry).length < Object.keys(retiredSchema).length) return false;
  const declared = types.get(type)?.groups.find(group);
  const isOfItsGroup =
    declared === undefined ||
    (declared.name === group && declared.kind === { counter: 'counters', property: 'matrix', flags: 'flags' }[kind]);
  const isNamed = kind === 'flags' ? name === '' && holds === 'flag' : nameFault(name, '@') === undefined;
  const isFormerName = declared?.fields.find(name) !== declared?.fields.declared.get(name);
  const areNames =
    nameFault(group, '.@') === undefined && members.every((member) => nameFault(member, '') === undefined);
  return isOfItsGroup && isNamed && !isFormerName && areNames && (holds === 'exact' || decimals === 0);
}

/** Checks such a list from a file. */
export function readRetired(input: unknown, model: Model): Retired[] {
  if (!Array.isArray(input)) throw new StatbookError('BAD_SCHEMA', `"retired" takes a list, got ${show(input)}.`);
  const keys = new Set<string>();
  return input.map((item, index) => {
    const entry = { type: '', ...readOptions(retiredSchema, item, 'entry in "retired"') } as Retired;
    if (isValid(entry, model) && keys.size < keys.add(keyOf(entry)).size) return entry;
    throw new StatbookError(
      'BAD_SCHEMA',
      `Entry ${index + 1} of "retired" is incomplete, repeated or at odds with the schema.`,
    );
  });
}

/** Whether a release of format 1 would not know a kind of value or of period in the entry. */
export function needsFormat2(entry: Retired): boolean {
  return (
    'group' in entry && (entry.holds === 'time' || entry.periods.some((unit) => unit === 'hour' || unit === 'minute'))
  );
}

/** The options that say how to read a retired field's values. */
export function optionsOf({ holds, decimals }: RetiredField): CounterOptions {
  return holds === 'exact' ? { decimals } : { type: holds === 'flag' || holds === 'time' ? holds : 'float' };
}

/** The rows of a catalog that has no retired names, with these added. */
export function withRetired(catalog: Catalog, retired: readonly Retired[]): CatalogRows {
  let { lastId } = catalog;
  const types = new Map(catalog.typeRows.map((row) => [row.name, row]));
  const fields = new Map(catalog.fieldRows.map((row) => [keyOfField(row.type, row.group_name, row.name), row]));
  for (const entry of retired) {
    const type = types.get(entry.type) ?? { id: ++lastId, name: entry.type };
    types.set(type.name, type);
    if (!('group' in entry)) continue;
    const { group, name, kind, holds, rule, decimals, members, periods } = entry;
    const key = keyOfField(type.id, group, name);
    const storage = { kind, holds, rule, scale: 10 ** decimals, ranked: 0, active: 0 } as const;
    const row = fields.get(key) ?? { id: ++lastId, type: type.id, group_name: group, name, ...storage };
    fields.set(key, { ...row, retired_members: JSON.stringify(members), retired_periods: JSON.stringify(periods) });
  }
  return { model: catalog.model, lastId, typeRows: [...types.values()], fieldRows: [...fields.values()] };
}
