import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { StatbookError } from '@statbook/core';
import { type ImportOptions, importTable, load } from '../../src/files/index.js';
import { StagingBuffer } from '../../src/files/io/staging-buffer.js';
import { TempDir } from '../../src/files/io/temp-dir.js';
import { fixture, imported, memoryBook, refusal, sheetRow, upload, workbook } from './setup.js';

const MEGABYTE = 1024 * 1024;
const runs = (numRuns: number) => ({
  seed: Number(process.env['SEED'] ?? 5),
  numRuns: Number(process.env['RUNS'] ?? numRuns),
});
const tooLong = 'é'.repeat(MEGABYTE / 2 + 1);

describe('a limit is refused by name', () => {
  test.each([
    ['a CSV cell', `id,xp,note\na,1,${tooLong}\n`, /bytes in one cell/],
    ['a quote that never closes', `id,xp\n"a,1\n${'b,2\n'.repeat(MEGABYTE)}`, /line 2.*quote left open/],
    ['a row of endless cells', `id,xp\n${','.repeat(4 * MEGABYTE)}`, /fields in a row/],
    ['an id', `id,xp\n${'a'.repeat(513)},1\n`, /line 2.*512 bytes in an id/],
    ['a JSON string', `[{"id":"a","note":"${tooLong}"}]`, /bytes in one cell/],
    ['a JSON string that never closes', `[{"id":"${'a'.repeat(4 * MEGABYTE)}`, /bytes in one cell/],
    ['nested JSON', '['.repeat(MEGABYTE), /32 levels/],
  ])('%s', async (_what, content, limit) => expect(await refusal(imported(content), 'LIMIT')).toMatch(limit));

  test('and what is just inside it is read', async () => {
    const { rows } = await imported(
      `[{"id":"a","label":"${tooLong.slice(1)}","xp":1,"n":${'['.repeat(30)}${']'.repeat(30)}}]`,
    );
    expect(rows[0]?.['label']).toHaveLength(MEGABYTE / 2);
  });

  test.each([
    ['nested XML', `<statbook version="1"><schema>${'<map>'.repeat(MEGABYTE)}`, /32 levels/],
    ['an XML attribute', `<statbook version="1"><subjects><subject label="${tooLong}"/>`, /XML node/],
    ['an XML comment that never closes', `<statbook version="1"><!--${'a'.repeat(9 * MEGABYTE)}`, /XML node/],
  ])('%s', async (_what, content, limit) =>
    expect(await refusal(load(await memoryBook(), upload(content)), 'LIMIT')).toMatch(limit),
  );

  test('an xlsx that unzips huge, whether it says so or not', async () => {
    const zip = await workbook({ S: sheetRow('id', 'xp') + sheetRow('a', 1).repeat(10_000) });
    const sizeOfSheet = zip.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24;
    zip.writeUInt32LE(500 * MEGABYTE, sizeOfSheet);
    expect(await refusal(imported(zip), 'LIMIT')).toMatch(/unzipped xlsx/);
    zip.writeUInt32LE(100, sizeOfSheet);
    expect(await refusal(imported(zip))).toMatch(/too many bytes/);
  });
});

describe('any input gives a result or a StatbookError', () => {
  const words = [
    ...',;\t|"\'\r\n {}[]:<>/=&\0\ufeff.@*-',
    'id',
    'xp',
    'label',
    'day',
    'games.',
    'guilds.',
    'messages',
    'items',
    '__proto__',
    'constructor',
    '1',
    '1,234',
    '1e999',
    '03/04/2026',
    'null',
    'Total',
    'sep=',
    '"id":',
    'é',
  ];
  const word = fc.constantFrom(...words);

  async function survives(work: Promise<unknown>) {
    await work.catch((error) => expect(error).toBeInstanceOf(StatbookError));
    expect(Object.keys(Object.prototype)).toEqual([]);
  }

  /** The file with a few stretches of it replaced. */
  const damaged = (whole: Buffer) =>
    fc
      .array(fc.tuple(fc.noBias(fc.nat(whole.length)), fc.nat(6), word), { minLength: 1, maxLength: 2 })
      .map((edits) =>
        edits.reduce(
          (bytes, [at, length, text]) =>
            Buffer.concat([bytes.subarray(0, at), Buffer.from(text), bytes.subarray(at + length)]),
          whole,
        ),
      );

  test('a table', async () => {
    const book = await memoryBook();
    const soup = fc.tuple(
      fc.constantFrom('', 'id,xp,day\n', 'id;guilds.a.messages;', '[{"id":"a",', '{"a":{'),
      fc.string({ unit: word, maxLength: 25 }),
    );
    const json = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 3 },
        word,
        fc.double(),
        fc.array(tie('value'), { maxLength: 3 }),
        fc.dictionary(word, tie('value'), { maxKeys: 4 }),
      ),
    })).value;
    const content = fc.oneof(
      soup.map((parts) => parts.join('')),
      json.map((value) => JSON.stringify(value)),
      fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    );
    const options = fc.constantFrom<ImportOptions>(
      {},
      { infer: true },
      { at: 'day' },
      { activity: 'day' },
      { keyPattern: '{field}.{id}' },
      { idFromFilename: true, infer: true },
      { skipBadRows: true },
    );
    await fc.assert(
      fc.asyncProperty(content, options, (given, chosen) =>
        survives(importTable(book, 'player', upload(given), { ...chosen, dryRun: true })),
      ),
      runs(400),
    );
  });

  test.each(['exceljs.xlsx', 'enmap-5.sqlite'])('a damaged %s', async (name) => {
    const [book, whole] = [await memoryBook(), readFileSync(fixture(name))];
    const flips = fc.array(fc.tuple(fc.noBias(fc.nat(whole.length - 1)), fc.nat(255)), { minLength: 1, maxLength: 20 });
    await fc.assert(
      fc.asyncProperty(flips, (changes) => {
        const bytes = Buffer.from(whole);
        for (const [at, byte] of changes) bytes[at] = byte;
        return survives(importTable(book, 'player', upload(bytes), { table: 'players', dryRun: true }));
      }),
      runs(60),
    );
  });

  test.each(['format-1.json', 'format-1.xml'])('a damaged %s, and what loads is a sound book', async (name) => {
    const book = await memoryBook({ records: {} });
    await fc.assert(
      fc.asyncProperty(damaged(readFileSync(fixture(name))), (bytes) =>
        survives(
          load(book, upload(bytes), { replace: true }).then(async () =>
            expect((await book.check()).problems).toEqual([]),
          ),
        ),
      ),
      runs(120),
    );
  });
});

test('a stage gives its entries back by id, and in their order within one, however many went to disk', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.constantFrom('a', 'b', 'c\n', 'é'), { maxLength: 60, size: 'max' }),
      fc.integer({ min: 1, max: 60_000 }),
      (ids, runWeight) =>
        TempDir.use(async (tempDir) => {
          const stage = new StagingBuffer(tempDir, runWeight);
          for (const [order, id] of ids.entries()) {
            stage.add({ id, numbers: Array(3000).fill(order) });
            await stage.spillIfFull();
          }
          const back = [];
          for await (const page of stage.pages()) back.push(...page.map(({ id, numbers }) => [numbers[0], id]));
          expect(back).toEqual([...ids.entries()].sort(([, a], [, b]) => Number(a > b) - Number(a < b)));
        }),
    ),
    runs(15),
  );
});
