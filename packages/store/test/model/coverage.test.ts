// Fails when the product gains an option or a call that the scripts of the model test never use.
import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { drawRenames } from '../../../core/test/draw/renames.js';
import { drawSchema } from '../../../core/test/draw/schema.js';
import { firstSeeds } from '../../../core/test/draw/seeds.js';
import { openForTest } from '../backends.js';
import { statsWith } from '../helpers.js';
import { Random } from '../random.js';
import { drawScript, USUAL_SEEDS } from './draw/script.js';

const EXEMPT = {
  'schema.$schema': 'It is for editors, and a book does not read it.',
  'Book.records': 'Every call on a record type goes through it.',
  'StatRecord.isName': 'It reads the schema, and no value.',
  'StatRecord.toJSON': 'The tests of StatRecord round-trip it.',
  'StatRecord.clone': "Core's model test goes on with a clone every so often.",
  'TopOptions.after': 'Cursors are not known in advance, so the program follows them to the last page.',
  'HistoryOptions.after': 'As for TopOptions.after.',
  'OpenOptions.now': 'The program gives every book the clock of the script.',
  'OpenOptions.readOnly': 'It refuses writes, and changes no answer.',
  'OpenOptions.sync': 'It changes no answer.',
  'OpenOptions.busyTimeoutMs': 'It changes no answer.',
};

const read = (path) => readFileSync(new URL(`../../../${path}`, import.meta.url), 'utf8');
const named = (owner, names) => names.map((name) => `${owner}.${name}`);

const calls = firstSeeds(USUAL_SEEDS.SQLite)
  .flatMap((seed) => drawScript(seed, { canBackUp: true }))
  .flatMap((round) => round.calls);

/** The argument at that position, of every call with that name on a book or its records. */
const argumentsOf = (name, index) =>
  calls.filter((call) => call.name === name && (call.type || !call.match)).flatMap(({ args }) => args?.[index] ?? []);

const keysIn = (objects) => objects.flatMap((object) => Object.keys(object).filter((key) => object[key] !== undefined));

function expectDrawn(offered, drawn) {
  const seen = new Set(drawn);
  expect(offered.length).toBeGreaterThan(0);
  expect(
    offered.filter((name) => !seen.has(name) && !(name in EXEMPT)),
    'never drawn',
  ).toEqual([]);
  expect(
    offered.filter((name) => seen.has(name) && name in EXEMPT),
    'exempt for no reason',
  ).toEqual([]);
}

const jsonSchema = JSON.parse(read('core/schema.json'));

/** Every option that a part of the JSON Schema offers, and every choice for it. With `data`, those that it uses. */
function optionsIn(owner, node, ...data) {
  if (node.$ref) {
    const name = node.$ref.split('/').at(-1);
    const target = jsonSchema.definitions[name];
    return optionsIn(target.properties ? name : owner, target, ...data);
  }
  const isOffer = data.length === 0;
  const [value] = data;
  const choices = (node.enum ?? [node.const ?? []].flat()).filter((choice) => isOffer || choice === value);
  const below = [
    ...(node.anyOf ?? []).map((branch) => optionsIn(owner, branch, ...data)),
    ...Object.entries(node.properties ?? {})
      .filter(
        ([name]) => isOffer || (value?.[name] !== undefined && (node.required ?? []).every((key) => key in value)),
      )
      .map(([name, inner]) => [
        `${owner}.${name}`,
        ...optionsIn(`${owner}.${name}`, inner, ...data.map(() => value[name])),
      ]),
    ...[node.items, node.additionalProperties]
      .filter(Boolean)
      .flatMap((inner) =>
        isOffer ? [optionsIn(owner, inner)] : Object.values(value).map((item) => optionsIn(owner, inner, item)),
      ),
  ];
  return [...named(owner, choices), ...below.flat()];
}

test('every option of a schema is drawn', () => {
  // The rarest options need more schemas than the usual scripts have.
  const more = firstSeeds(50)
    .map((seed) => new Random(seed))
    .map((random) => drawRenames(random, drawSchema(random, ['player'])));
  const schemas = [...argumentsOf('open', 0).flatMap(({ schema }) => schema ?? []), ...more];
  const drawn = schemas.flatMap((schema) => optionsIn('schema', jsonSchema, schema));
  expectDrawn(optionsIn('schema', jsonSchema), drawn);
});

/** The members that an interface of the product declares itself. */
function membersOf(path, name) {
  const { statements } = ts.createSourceFile(path, read(path), ts.ScriptTarget.Latest);
  const declaration = statements.find((node) => ts.isInterfaceDeclaration(node) && node.name.text === name);
  return declaration.members.map((member) => member.name.text);
}

test('every part of an update and of a filter is drawn', () => {
  const updates = argumentsOf('update', 1);
  expectDrawn(membersOf('core/src/types/update.ts', 'Update'), keysIn(updates));
  const filterParts = Object.keys(jsonSchema.definitions.filter.properties);
  expectDrawn(filterParts, keysIn(updates.flatMap((update) => update.if ?? update.ensure ?? [])));
  expectDrawn(filterParts, keysIn(argumentsOf('find', 0)));
});

test.each([
  ['OpenOptions', 'open', 0],
  ['ApplyOptions', 'apply', 1],
  ['CompactOptions', 'compact', 0],
  ['RankOptions', 'rank', 2],
  ['AroundOptions', 'around', 2],
  ['TopOptions', 'top', 1],
  ['FindOptions', 'find', 1],
  ['ListOptions', 'list', 0],
  ['WhereOptions', 'summary', 1],
  ['SeriesOptions', 'series', 1],
  ['HistoryOptions', 'history', 1],
])('every one of the %s is drawn', (owner, call, index) => {
  expectDrawn(
    named(owner, membersOf(`store/src/api/${/Open|Apply|Compact/.test(owner) ? 'book' : 'queries'}.ts`, owner)),
    named(owner, keysIn(argumentsOf(call, index))),
  );
});

test('every call on a book, its records and a checked-out record is drawn', async () => {
  const book = await openForTest(':memory:', { schema: statsWith({ xp: {} }) });
  const records = book.records('player');
  const objects = { Book: book, Records: records, StatRecord: await records.checkout('p1') };
  const methodsOf = (object) =>
    Object.getOwnPropertyNames(Object.getPrototypeOf(object)).filter((name) => name !== 'constructor');
  const ownerOf = ({ type, match }) => (type ? 'Records' : match ? 'StatRecord' : 'Book');
  expectDrawn(
    Object.entries(objects).flatMap(([owner, object]) => named(owner, methodsOf(object))),
    calls.map((call) => `${ownerOf(call)}.${call.name}`),
  );
});
