import { listNames } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ReadContext } from '../../table/table.js';
import { readText, type TextFile } from '../../text/encoding.js';
import { readJson } from '../../text/json.js';
import type { JsonItem, JsonPath, ShouldStream } from '../../text/json-parser.js';
import { isScalar, JsonObject } from '../../text/json-value.js';
import { areIds, isIdKey, shapeRefusal } from './key-check.js';
import { isMongoWrapper } from './wrappers.js';

/** Where the rows are: each document or each item of a list; under the keys of an object; or within one member. */
export type JsonLayout =
  | { readonly kind: 'rows' | 'keyed' }
  /** `depth` is 1 where a key has dots of its own. */
  | { readonly kind: 'member'; readonly name: string; readonly depth: number };

const ITEMS_SAMPLED = 2000;
const VALUES_SAMPLED = 20_000;
const MAX_MEMBER_DEPTH = 4;
const HEADERS = /^(?:headers?|columns|fields)$/i;
/** What programs call the part of a document that holds its rows. */
const CONTAINER =
  /^(?:data|results?|response|body|payload|items|rows|records|entries|list|users|players|members|accounts|profiles|scores|leaderboard|stats)$/i;

async function sample(file: TextFile, shouldStream: ShouldStream, length: number): Promise<JsonItem[]> {
  let all: JsonItem[] = [];
  for await (const items of readJson(file.source.name, readText(file), shouldStream)) {
    all = all.concat(items);
    if (all.length >= length) break;
  }
  return all;
}

async function hasOuterKey(file: TextFile, key: string): Promise<boolean> {
  for await (const items of readJson(file.source.name, readText(file), () => true))
    if (items.some(({ path }) => path[1] === key)) return true;
  return false;
}

/** The keys down to the first list of objects that a value is in. */
function listAbove(path: JsonPath): string[] | undefined {
  const at = path.findIndex((key, index) => index > 0 && typeof key === 'number');
  return at > 1 && at <= MAX_MEMBER_DEPTH + 1 && typeof path[at + 1] === 'string'
    ? path.slice(1, at).map(String)
    : undefined;
}

/** The members at one depth whose own members are objects keyed by id. Several that are all so are guilds or the like. */
function keyedMembers(paths: readonly JsonPath[], depth: number): string[] {
  const members = new Map<string, Set<string>>();
  for (const path of paths.filter(({ length }) => length > depth + 2)) {
    const keys = path.slice(1, depth + 2);
    const name = keys.slice(0, -1).join('.');
    if (keys.every((key) => typeof key === 'string'))
      members.set(name, (members.get(name) ?? new Set()).add(String(keys.at(-1))));
  }
  const names = [...members].filter(([name, keys]) => areIds([...keys]) || CONTAINER.test(name)).map(([name]) => name);
  return names.length === 1 || names.some((name) => CONTAINER.test(name)) ? names : [];
}

/** The members that are lists of objects. A list under each outer key is that subject's rows. */
function listMembers(paths: readonly JsonPath[], outer: readonly string[]): string[] {
  const lists = [...new Set(paths.flatMap((path) => listAbove(path)?.join('.') ?? []))];
  return outer.every((key) => lists.includes(key))
    ? lists.filter((name) => CONTAINER.test(name) || (outer.length === 1 && name.endsWith('s')))
    : lists;
}

/** The members that hold the rows, unless the outer keys look like subjects: they have digits, or a key in common. */
function nestedTables(paths: readonly JsonPath[]): string[] {
  if (paths.some(([, outer]) => /\d/.test(String(outer)))) return [];
  const innerKeys = new Map<string, Set<string>>();
  for (const [, outer, inner] of paths) {
    const keys = innerKeys.get(String(outer)) ?? new Set();
    innerKeys.set(String(outer), typeof inner === 'string' && !isIdKey(inner) ? keys.add(inner) : keys);
  }
  const [outer, allInner] = [[...innerKeys.keys()], [...innerKeys.values()].flatMap((keys) => [...keys])];
  const areAlike = new Set(allInner).size < allInner.length && !outer.some((key) => CONTAINER.test(key));
  if (areAlike) return [];
  const keyed = [2, 1].map((depth) => keyedMembers(paths, depth)).find(({ length }) => length > 0) ?? [];
  return [...listMembers(paths, outer), ...keyed];
}

/** What is odd about a file's shape, and the options that read it. */
type Misfit = readonly [fault: string, reading: string];

/** Rows that are lists, beside a list of their names, as many an API and pandas' `split` write them. */
function listedRows(items: readonly JsonItem[], { options }: ReadContext): Misfit | undefined {
  const isName = ({ path, value }: JsonItem): boolean => typeof value === 'string' && HEADERS.test(String(path.at(-2)));
  const list = items.find(isName)?.path.slice(0, -1);
  if (list === undefined) return undefined;
  const isIn = (outer: JsonPath, path: JsonPath): boolean => outer.every((key, index) => key === path[index]);
  const isFirstCell = (path: JsonPath): boolean =>
    path.length === list.length + 2 && isIn(list.slice(0, -1), path) && path.slice(-2).every((key) => key === 0);
  const table = items
    .find(({ path }) => isFirstCell(path))
    ?.path.slice(1, -2)
    .join('.');
  if (table === undefined) return undefined;
  const names = items.flatMap(({ path, value }) => (isIn(list, path) && typeof value === 'string' ? value : []));
  const reading = `${optionName(options, 'table', table)} ${optionName(options, 'columns', names)}`;
  return ['its rows are lists, beside a list of their names.', reading];
}

function nestedRows(paths: readonly JsonPath[], { options }: ReadContext): Misfit | undefined {
  const tables = nestedTables(paths);
  if (tables[0] === undefined) return undefined;
  return [`its rows seem to be under ${listNames(tables)}.`, optionName(options, 'table', tables[0])];
}

/** Refuses to take the outer keys for subjects where the rows are further in, and nothing outside is of use. */
async function refuseNested(file: TextFile, context: ReadContext): Promise<void> {
  const items = await sample(file, () => true, VALUES_SAMPLED);
  const paths = items.map(({ path }) => path);
  const misfit = listedRows(items, context) ?? nestedRows(paths, context);
  if (misfit === undefined) return;
  const columnOf = (path: JsonPath): string => path.slice(typeof path[2] === 'number' ? 3 : 2).join('.') || 'value';
  const isUsed = (path: JsonPath): boolean => context.isKnown(columnOf(path)) || context.isKeyNamed(String(path[2]));
  const hasOtherId = context.options.id !== undefined && !paths.some((path) => context.isId(columnOf(path)));
  if (context.wantsAll || hasOtherId || !paths.some(isUsed)) throw shapeRefusal(file.source.name, context, ...misfit);
}

export async function findLayout(file: TextFile, context: ReadContext, isLines: boolean): Promise<JsonLayout> {
  const { table, keyPattern, idFromFilename } = context.options;
  if (table !== undefined) {
    const { length } = table.split('.');
    return { kind: 'member', name: table, depth: length > 1 && (await hasOuterKey(file, table)) ? 1 : length };
  }
  if (keyPattern !== undefined) return { kind: 'keyed' };
  if (idFromFilename === true || isLines) return { kind: 'rows' };
  // The first values two levels down are enough to tell the layouts apart. A list there may be large, and is not held.
  const items = await sample(
    file,
    (path, kind) => path.length <= 2 || (kind === 'array' && path.length === 3 && typeof path[2] === 'string'),
    ITEMS_SAMPLED,
  );
  const members = items.filter(({ path, value }) => (path.length === 2 && isScalar(value)) || isMongoWrapper(path[2]));
  if (members.some(({ path, value }) => path[1] === 'format' && value === 'statbook'))
    throw badFile(file.source.name, 'it is the save of a whole book, not a table. Use "load".');
  if (items.some(({ path }) => path[0] !== 0 || typeof path[1] !== 'string')) return { kind: 'rows' };

  const holdsRows = ({ path, value }: JsonItem): boolean =>
    path[2] === 0 && value instanceof JsonObject && value.keys.some((key) => context.isId(key));
  const lists = items.filter(holdsRows).map(({ path }) => String(path[1]));
  const hasId = members.some(({ path }) => context.isId(String(path[1])));
  const hasValues = items.some(({ path }) => context.isKnown(path.slice(1, 3).join('.')));
  const [name, second] = lists;
  // One line of JSON Lines is an object with an id, and so is many an answer from an API, with its rows in a list.
  if (hasId && (name === undefined || hasValues)) return { kind: 'rows' };
  if (second !== undefined)
    throw badFile(
      file.source.name,
      `it has rows under ${listNames(lists)}. Choose with ${optionName(context.options, 'table')}.`,
    );
  if (name !== undefined) return { kind: 'member', name, depth: 1 };
  await refuseNested(file, context);
  return { kind: 'keyed' };
}
