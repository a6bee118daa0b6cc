// A rename gives a name a number: `xp` becomes `xp_1`, then `xp_2`. So any call or answer can be put in the names of any
// version of a schema, by its words alone.
import { tableOf } from '../naive/layout.js';

const LISTS = ['counters', 'flags', 'activities', 'properties'];

const firstName = (name) => name.replace(/_\d+$/, '');

/** Every table of names in a schema: the groups of each type, and the members of each group. */
export function tablesOf(schema) {
  const types = Object.values(schema.records);
  const groups = types.flatMap((type) => Object.values(type));
  return [...types, ...groups.flatMap((group) => LISTS.map((list) => tableOf(group[list])))];
}

export const namesIn = (schema) => [...new Set(tablesOf(schema).flatMap((table) => Object.keys(table)))];

function mapText(data, change) {
  if (typeof data === 'string') return change(data);
  if (Array.isArray(data)) return data.map((item) => mapText(item, change));
  if (typeof data !== 'object' || data === null || data instanceof Date) return data;
  const entries = Object.entries(data);
  return Object.fromEntries(entries.map(([key, item]) => [change(key), key === 'was' ? item : mapText(item, change)]));
}

function withNames(names, data) {
  const byFirstName = new Map(names.map((name) => [firstName(name), name]));
  const choices = [...byFirstName.keys()].join('|').replaceAll('.', '\\.');
  const word = new RegExp(`(?<=^|\\.)(${choices})(_\\d+)?(?=$|[.@])`, 'g');
  return mapText(data, (text) => text.replace(word, (_, first) => byFirstName.get(first)));
}

/** The data, with every name as the schema has it. */
export const inNamesOf = (schema, data) => withNames(namesIn(schema), data);

/** The schema with a few groups, counters, properties, flags or activities renamed. */
export function drawRenames(random, schema) {
  const numbered = (name) => `${firstName(name)}_${Number(name.split('_')[1] ?? 0) + 1}`;
  const formerNames = new Map(random.some(3, 8, namesIn(schema)).map((name) => [numbered(name), name]));
  const renamed = withNames([...formerNames.keys()], schema);
  // A list of names has no room for `was`.
  for (const group of Object.values(renamed.records).flatMap((type) => Object.values(type)))
    for (const list of LISTS) if (Array.isArray(group[list])) group[list] = tableOf(group[list]);
  for (const [name, options] of tablesOf(renamed).flatMap((table) => Object.entries(table)))
    if (formerNames.has(name)) options.was = [...(options.was ?? []), formerNames.get(name)];
  return renamed;
}
