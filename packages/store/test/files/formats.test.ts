import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { type ImportOptions, importTable } from '../../src/files/index.js';
import { contents, fixture, folder, imported, memoryBook, refusal, sheetRow, workbook } from './setup.js';

const [ADA, BO] = ['900719925474099301', '900719925474099302'];
const fromFixture = (name: string, options?: ImportOptions) => imported(readFileSync(fixture(name)), options);

describe('JSON', () => {
  const ROWS = [
    { id: ADA, 'stats.xp': 4, 'games.maze.level': 2 },
    { id: BO, 'stats.xp': 1 },
  ];
  const [ada, bo] = [
    `{"id":${ADA},"xp":4,"games":{"maze":{"level":2}}}`,
    `{"id":"${BO}","stats":{"xp":"1","coins":null}}`,
  ];

  test.each(
    Object.entries({
      'a list of rows': `[${ada},${bo}]`,
      'JSON Lines': `${ada}\r\n\r\n${bo}`,
      'a list with comments and a trailing comma': `// today\n[${ada},\n${bo},]`,
      'rows inside an answer': `{"count":2,"data":[${ada},${bo}]}`,
      'an object keyed by id': `{"${ADA}":{"XP":4,"games":{"level":{"maze":2}}},"${BO}":{"stats.xp":1.0}}`,
      'lists of rows keyed by id': `{"${ADA}":[{"xp":1},{"xp":3,"maze":{"level":2}}],"${BO}":[{"xp":1}]}`,
    }),
  )('%s keeps the digits of long ids', async (_shape, content) => {
    expect((await imported(content)).rows).toEqual(ROWS);
  });

  test('one line of JSON Lines is a row, not a keyed object', async () => {
    expect((await imported(ada)).rows).toEqual([ROWS[0]]);
  });

  test('a broken line of JSON Lines is one bad row', async () => {
    const { rows, report } = await imported(`${ada}\r\n{"id":"c","xp":\r\nrubbish\r\n${bo}\r\n`, { skipBadRows: true });
    expect([rows, report.faults]).toEqual([ROWS, ['line 2: It is not valid JSON.', 'line 3: It is not valid JSON.']]);
  });

  test('a member is chosen with `table`, and a bare value is the column "value"', async () => {
    const { rows } = await imported('{"bans":{"b":1},"scores":{"__proto__":5}}', {
      table: 'scores',
      map: { value: 'stats.xp' },
    });
    expect(rows).toEqual([{ id: '__proto__', 'stats.xp': 5 }]);
  });

  test('open groups take any name, and a list sets the flags that it names', async () => {
    const { rows } = await imported(
      '[{"id":"a","badges":["Tutorial"],"items":{"sword":true},"guilds":{"messages":{"a.b":2}}}]',
    );
    expect(rows).toEqual([{ id: 'a', 'badges.tutorial': true, 'guilds.a.b.messages': 2, 'items.sword': true }]);
  });

  test('a folder holds one subject a file, and `map` takes the keys under a name for activities', async () => {
    const file = folder();
    file('a.b.json', '{"stats":{"game:sent":{"game:north":3}},"DataVersion":9}');
    file('007.json', '{"stats":{"game:sent":{"game:south":1}}}');
    file('.hidden.json', 'rubbish');
    const book = await memoryBook();
    const options = { idFromFilename: true, map: { 'stats.game:sent': 'guilds.*.messages' } };
    expect((await importTable(book, 'player', file(), options)).unused).toEqual(['DataVersion']);
    expect(await contents(book)).toEqual([
      { id: '007', 'guilds.game:south.messages': 1 },
      { id: 'a.b', 'guilds.game:north.messages': 3 },
    ]);
  });

  test.each([
    ['[{"id":"a","xp":1},\n{"id":"b","xp":true}]', /line 2 \(item 2\), column "xp"/],
    ['[{"id":"a","xp":1},{"xp":1}]', /item 2\): The row has no "id"/],
    ['[{"id":"a","xp":1,"xp":2}]', /both mean/],
    ['[{"id":"a","xp":1},', /cut short/],
    ['{"id":"a","xp":1}\n{"id":"b","xp":NaN}\n', /line 2/],
    ['[["a",1]]', /A row is an object/],
    ['{"a":[{"id":"a"}],"b":[{"id":"b"}]}', /`table`/],
    ['{"format":"statbook","version":1}', /Use "load"/],
  ])('%s is refused', async (content, cause) => expect(await refusal(imported(content))).toMatch(cause));

  test('a key that splits two ways is refused', async () => {
    expect(await refusal(imported('{"messages_a_b_c":1}', { keyPattern: '{field}_{activity}_{id}' }))).toMatch(
      /splits as/,
    );
    await refusal(imported('{}', { keyPattern: '{name}' }), 'USAGE');
  });
});

describe('xlsx', () => {
  test('a workbook from another program: its sheet, title, formats, formulas and totals', async () => {
    const { rows, book, report } = await fromFixture('exceljs.xlsx', { at: 'day' });
    expect(rows).toEqual([
      { id: '007', label: 'Zoë', 'stats.xp': 1200, 'stats.rating': 1.1, 'badges.tutorial': true },
      { id: '__proto__', label: 'constructor', 'stats.xp': 35, 'badges.tutorial': false },
    ]);
    expect(await book.records('player').get('007', 'stats.xp@2026-03-04')).toBe(1200);
    expect(report.unused).toEqual([]);
  });

  test('a workbook that counts days from 1904', async () => {
    const rows = sheetRow('id', 'day', 'xp') + sheetRow('a', '<c s="1"><v>44591</v></c>', 1);
    const { book } = await imported(await workbook({ S: rows }, '<workbookPr date1904="1"/>'), { at: 'day' });
    expect(await book.records('player').get('a', 'stats.xp@2026-01-31')).toBe(1);
  });

  test('of two tables, one must be chosen', async () => {
    const content = await workbook({
      Spring: sheetRow('id', 'xp') + sheetRow('a', 1),
      Fall: sheetRow('id', 'xp') + sheetRow('a', 2),
    });
    expect(await refusal(imported(content))).toMatch(/"Spring", "Fall".*`sheet`/);
    expect((await imported(content, { sheet: 'fall' })).rows).toEqual([{ id: 'a', 'stats.xp': 2 }]);
    expect(await refusal(imported(content, { sheet: 'Winter' }))).toMatch(/no sheet/);
  });

  test.each([
    [sheetRow('<c><v>9.00719925474099E+17</v></c>', 1), /only 15 digits/],
    [sheetRow('a', '<c t="e"><v>#DIV/0!</v></c>'), /#DIV/],
    [sheetRow('a', '<c><f>1+1</f></c>'), /formula with no saved result/],
    [sheetRow('a', '<c s="1"><v>46053</v></c>'), /"2026-01-31" is not a number/],
  ])('what a spreadsheet has spoilt is refused: %s', async (row, cause) => {
    expect(await refusal(imported(await workbook({ S: sheetRow('id', 'xp') + row })))).toMatch(cause);
  });
});

describe.each(['quick-db-9', 'enmap-5', 'enmap-6'])('a file written by %s', (name) => {
  const table = name.startsWith('enmap') ? 'players' : 'json';

  test('comes in with one call, and is left as it was', async () => {
    const file = folder();
    copyFileSync(fixture(`${name}.sqlite`), file('data'));
    const book = await memoryBook();
    await importTable(book, 'player', file('data'), { table });
    expect(await contents(book)).toMatchObject([
      { id: ADA, 'stats.xp': 25, 'badges.tutorial': true, 'games.maze.level': 3 },
      { id: BO, 'stats.xp': 7 },
    ]);
    expect(readdirSync(file())).toEqual(['data']);
    expect(readFileSync(file('data')).equals(readFileSync(fixture(`${name}.sqlite`)))).toBe(true);
  });

  test('lists its tables when none is chosen', async () => {
    expect(await refusal(fromFixture(`${name}.sqlite`))).toMatch(new RegExp(`"${table}".*\`table\``));
  });
});

test('quick.db keys are split by a pattern, through their dots too', async () => {
  const flat = await fromFixture('quick-db-9.sqlite', { table: 'flat', keyPattern: '{field}_{id}' });
  expect(flat.rows).toEqual([
    { id: ADA, 'stats.xp': 10, 'stats.coins': 4 },
    { id: BO, 'stats.xp': 2 },
  ]);
  expect([flat.report.unused, flat.report.notes.join()]).toEqual([['last_daily'], expect.stringContaining('"prefix"')]);
  const nested = await fromFixture('quick-db-9.sqlite', { table: 'guilds', keyPattern: '{activity}.{id}' });
  expect(await nested.book.records('player').get(ADA, 'guilds.*.messages')).toBe(11);
});

test.each(['enmap-5.sqlite', 'enmap-6.sqlite'])(
  '%s gives activities by key or by column, and counts by its name',
  async (name) => {
    const points = [{ id: ADA, 'guilds.111.messages': 5, 'guilds.222.messages': 6 }];
    expect((await fromFixture(name, { table: 'points', keyPattern: '{activity}-{id}' })).rows).toEqual(points);
    expect((await fromFixture(name, { table: 'points', id: 'user', activity: 'guild' })).rows).toEqual(points);
    expect((await fromFixture(name, { table: 'wins' })).rows).toEqual([{ id: ADA, 'stats.wins': 2 }]);
    expect((await fromFixture(name, { table: 'players', label: 'nickname' })).rows).toMatchObject([
      { label: 'new Date(undefined) </b>' },
      { 'stats.coins': 12 },
    ]);
  },
);
