import { listNames, show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ReadContext, Row, Table } from '../../table/table.js';
import { readStart, readText, type TextFile } from '../../text/encoding.js';
import { readJson } from '../../text/json.js';
import { readJsonLines, startsAsJsonLines } from '../../text/json-lines.js';
import type { JsonItem, ShouldStream } from '../../text/json-parser.js';
import { isScalar, JsonObject } from '../../text/json-value.js';
import { JsonRows } from './rows.js';

/** Where the rows are: each document or each item of a list; under the keys of an object; or within one member. */
type JsonLayout = { readonly kind: 'rows' | 'keyed' } | { readonly kind: 'member'; readonly name: string };

const ITEMS_SAMPLED = 2000;
const LINES_SAMPLE_LENGTH = 32 * 1024;

/** The first values two levels down, which is enough to tell the layouts apart without holding a large member. */
async function sampleItems(file: TextFile): Promise<JsonItem[]> {
  let sample: JsonItem[] = [];
  for await (const items of readJson(file.source.name, readText(file), (path) => path.length <= 2)) {
    sample = sample.concat(items);
    if (sample.length >= ITEMS_SAMPLED) break;
  }
  return sample;
}

async function findLayout(file: TextFile, context: ReadContext, isLines: boolean): Promise<JsonLayout> {
  const { table, keyPattern, idFromFilename } = context.options;
  if (table !== undefined) return { kind: 'member', name: table };
  if (keyPattern !== undefined) return { kind: 'keyed' };
  if (idFromFilename === true || isLines) return { kind: 'rows' };
  const sample = await sampleItems(file);
  const members = sample.filter(({ path, value }) => path.length === 2 && isScalar(value));
  if (members.some(({ path, value }) => path[1] === 'format' && value === 'statbook'))
    throw badFile(file.source.name, 'it is the save of a whole book, not a table. Use "load".');
  if (sample.some(({ path }) => path[0] !== 0 || typeof path[1] !== 'string')) return { kind: 'rows' };

  const holdsRows = ({ path, value }: JsonItem): boolean =>
    path[2] === 0 && value instanceof JsonObject && value.keys.some((key) => context.isId(key));
  const lists = sample.filter(holdsRows).map(({ path }) => String(path[1]));
  const hasId = members.some(({ path }) => context.isId(String(path[1])));
  const hasValues = sample.some(({ path }) => context.isKnown(path.slice(1).join('.')));
  const [name, second] = lists;
  // One line of JSON Lines is an object with an id, and so is many an answer from an API, with its rows in a list.
  if (hasId && (name === undefined || hasValues)) return { kind: 'rows' };
  if (second !== undefined)
    throw badFile(
      file.source.name,
      `it has rows under ${listNames(lists)}. Choose with ${optionName(context.options, 'table')}.`,
    );
  return name === undefined ? { kind: 'keyed' } : { kind: 'member', name };
}

async function* readRows(
  file: TextFile,
  layout: JsonLayout,
  context: ReadContext,
  isLines: boolean,
): AsyncGenerator<Row[]> {
  const maker = new JsonRows(context);
  const others = new Set<string>();
  let hasMember = false;
  const shouldStream: ShouldStream = (path, kind) => {
    if (layout.kind !== 'member') return path.length === 1 && (kind === 'array' || layout.kind === 'keyed');
    hasMember ||= path[1] === layout.name;
    return path.length <= 2;
  };
  const rowsOf = ({ path, value, line }: JsonItem): Row | Row[] => {
    const place = path.at(-1);
    if (layout.kind === 'member' && (path[1] !== layout.name || path.length < 3)) {
      if (path.length > 2 && others.size < ITEMS_SAMPLED) others.add(String(path[1]));
      return [];
    }
    if (typeof place === 'string') return maker.ofEntry(place, value, line);
    return maker.ofObject(value, { line, item: path.length > 1 ? (place ?? 0) + 1 : undefined });
  };
  for await (const items of (isLines ? readJsonLines : readJson)(file.source.name, readText(file), shouldStream))
    yield items.flatMap((item) => ('fault' in item ? maker.faulty({ line: item.line }, item.fault) : rowsOf(item)));
  if (layout.kind !== 'member') return;
  if (!hasMember) {
    const choices = others.size > 0 ? ` It has ${listNames([...others])}.` : '';
    throw badFile(file.source.name, `it has no list or object under ${show(layout.name)}.${choices}`);
  }
  if (others.size > 0)
    context.note(
      `Read ${show(layout.name)}, and left out ${listNames([...others])}. ${optionName(context.options, 'table')} chooses.`,
    );
}

/** A list of rows, JSON Lines, or an object keyed by id. */
export async function openJson(file: TextFile, context: ReadContext): Promise<Table> {
  const isLines = startsAsJsonLines(file.source.name, await readStart(file, LINES_SAMPLE_LENGTH));
  const layout = await findLayout(file, context, isLines);
  // JSON's own numbers have a decimal point, as a comma-separated file's do.
  return {
    source: file.source,
    warning: file.warning,
    delimiter: ',',
    unit: 'line',
    rows: () => readRows(file, layout, context, isLines),
  };
}
