import { listNames, show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ReadContext, Row, Table } from '../../table/table.js';
import { readStart, readText, type TextFile } from '../../text/encoding.js';
import { readJson } from '../../text/json.js';
import { readJsonLines, startsAsJsonLines } from '../../text/json-lines.js';
import type { JsonItem, JsonPath, ShouldStream } from '../../text/json-parser.js';
import { findLayout, type JsonLayout } from './layout.js';
import { JsonRows } from './rows.js';

const MAX_OTHERS_LISTED = 2000;
const LINES_SAMPLE_LENGTH = 32 * 1024;

async function* readRows(
  file: TextFile,
  layout: JsonLayout,
  context: ReadContext,
  isLines: boolean,
): AsyncGenerator<Row[]> {
  const maker = new JsonRows(file.source.name, context);
  const depth = layout.kind === 'member' ? layout.depth : 0;
  const nameOf = (path: JsonPath): string => path.slice(1, depth + 1).join('.');
  const others = new Set<string>();
  let hasMember = false;
  const shouldStream: ShouldStream = (path, kind) => {
    if (layout.kind !== 'member') return path.length === 1 && (kind === 'array' || layout.kind === 'keyed');
    hasMember ||= nameOf(path) === layout.name;
    return path.length <= depth + 1;
  };
  const rowsOf = ({ path, value, line }: JsonItem): Row | Row[] => {
    const place = path.at(-1);
    if (layout.kind === 'member' && (path.length < depth + 2 || nameOf(path) !== layout.name)) {
      if (path.length > depth + 1 && others.size < MAX_OTHERS_LISTED) others.add(nameOf(path));
      return [];
    }
    if (typeof place === 'string') return maker.ofEntry(place, value, line);
    return maker.ofItem(value, { line, item: path.length > 1 ? (place ?? 0) + 1 : undefined });
  };
  for await (const items of (isLines ? readJsonLines : readJson)(file.source.name, readText(file), shouldStream))
    yield items.flatMap((item) => ('fault' in item ? maker.faulty({ line: item.line }, item.fault) : rowsOf(item)));
  maker.end();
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
