import type { Field } from '@statbook/core/internal/model';
import { type Catalog, leading, pathOf } from '../../model/catalog.js';

const ID = 'p1';

/** Names are the user's text, so each is quoted for the language it is pasted into. */
const inScript = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
const inShell = (text: string): string => (/^[\w./=@:-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

interface Sample {
  readonly verb: 'add' | 'submit' | 'set';
  readonly path: string;
  readonly value: number | boolean | 'now';
}

function sampleOf(catalog: Catalog, field: Field): Sample {
  const member = field.kind === 'counter' ? '' : ([...(field.members ?? [])][0] ?? 'example');
  const { path } = catalog.describe(pathOf(field, member));
  if (field.isFlag) return { verb: 'set', path, value: true };
  if (field.isTime) return { verb: 'set', path, value: 'now' };
  const { min = -Infinity, max = Infinity, maxChange = Infinity } = field.options;
  const value = Math.min(Math.max(1, min), max, maxChange);
  return { verb: field.rule === 'sum' ? 'add' : 'submit', path, value };
}

/** One write for each kind of group that the type has. */
function samplesOf(catalog: Catalog): Sample[] {
  const fields = leading(catalog.numbers, Infinity).map(({ field }) => field);
  return (['counter', 'property', 'flags'] as const).flatMap((kind) => {
    const field = fields.find((each) => each.kind === kind && !each.isDerived && each.members?.size !== 0);
    return field === undefined ? [] : [sampleOf(catalog, field)];
  });
}

const boardOf = (catalog: Catalog): string[] => leading(catalog.numbers, 1).map(({ path }) => path);

export function programSnippet(catalog: Catalog, book: string): string {
  return [
    "import { open } from 'statbook';",
    '',
    `const book = await open(${inScript(book)});`,
    `const records = book.records(${inScript(catalog.name)});`,
    '',
    ...samplesOf(catalog).map(
      ({ verb, path, value }) =>
        `await records.${verb}('${ID}', ${inScript(path)}, ${typeof value === 'string' ? inScript(value) : value});`,
    ),
    '',
    `console.log(await records.get('${ID}'));`,
    ...boardOf(catalog).map((path) => `console.log(await records.top(${inScript(path)}));`),
    'await book.close();',
  ].join('\n');
}

export function commandSnippet(catalog: Catalog, book: string): string {
  const type = inShell(catalog.name);
  return [
    `export STATBOOK_DB=${inShell(book)}`,
    ...samplesOf(catalog).map(
      ({ verb, path, value }) => `statbook ${verb} ${type} ${ID} ${inShell(`${path}=${value}`)}`,
    ),
    `statbook get ${type} ${ID}`,
    ...boardOf(catalog).map((path) => `statbook top ${type} ${inShell(path)}`),
  ].join('\n');
}

/** @param api The address of `/api/v1`. */
export function httpSnippet(catalog: Catalog, api: string): string {
  const curl = 'curl -H "Authorization: Bearer $STATBOOK_TOKEN" \\\n ';
  const records = `${api}/records/${encodeURIComponent(catalog.name)}`;
  const writes = samplesOf(catalog)
    .slice(0, 1)
    .map(({ verb, path, value }) => {
      const body = JSON.stringify([{ type: catalog.name, id: ID, [verb]: { [path]: value } }]);
      return `${curl} ${inShell(`${api}/apply`)} \\\n  --json ${inShell(body)}`;
    });
  const reads = boardOf(catalog).map((path) => `${curl} ${inShell(`${records}/top?path=${encodeURIComponent(path)}`)}`);
  return [...writes, ...reads].join('\n\n');
}
