import { describe, expect, test } from 'vitest';
import type { Schema } from '@statbook/core';
import { type ImportOptions, importTable, inferSchema } from '../../src/files/index.js';
import { contents, folder, imported, inferred, memoryBook, refusal, sheetRow, upload, workbook } from './setup.js';

const countersOf = (counters: object) => ({ records: { player: { stats: { counters } } } }) as Schema;
const namesIn = async (content: string | Buffer, options?: ImportOptions) => {
  const { stats } = (await inferSchema('player', upload(content), options ?? {})).schema.records['player'] as never as {
    stats: { counters: string[] | object };
  };
  return Array.isArray(stats.counters) ? stats.counters : Object.keys(stats.counters);
};

describe('a header of several rows', () => {
  const NAMES = ['Home W', 'Home L', 'Away W', 'Away D'];

  test.each(
    Object.entries({
      'with its groups repeated': ',Home,Home,Away,Away\nid,W,L,W,D\n',
      'with merged cells': ',Home,,Away,\nid,W,L,W,D\n',
      'with the id merged downwards': 'id,Home,,Away,\n,W,L,W,D\n',
      'under a title': 'Season 2026,,,,\n,Home,,Away,\nid,W,L,W,D\n',
      'from pandas': 'Unnamed: 0_level_0,Home,Home,Away,Away\nid,W,L,W,D\n',
      "from pandas, with the index's name in a third row": ',Home,Home,Away,Away\n,W,L,W,D\nid,,,,\n',
    }),
  )('%s is joined, also where it repeats', async (_form, header) => {
    const table = `${header}a,2,3,4,5\n${header.replace(/^Season.*\n/, '').replace(/^id,,,,\n/m, '')}b,6,7,8,9\n`;
    expect(await namesIn(table, { id: 'id' })).toEqual(NAMES);
    expect(await namesIn(table)).toEqual(NAMES);
    const { rows, report } = await imported(table, {}, countersOf(['homeW', 'W', 'D']));
    expect(rows[0]).toEqual({ id: 'a', 'stats.homeW': 2, 'stats.D': 5 });
    expect([report.rows, report.unused]).toEqual([2, ['Home L', 'Away W']]);
  });

  test('in a workbook, and in HTML', async () => {
    const sheet =
      sheetRow('id', 'Home', '<c/>', 'Away') + sheetRow('<c/>', 'W', 'L', 'W', 'D') + sheetRow('a', 2, 3, 4, 5);
    expect(await namesIn(await workbook({ S: sheet }), { id: 'id' })).toEqual(NAMES);
    const page =
      '<table><tr><th rowspan=2>id<th colspan=2>Home<th colspan=2>Away<tr><th>W<th>L<th>W<th>D<tr><td>a<td>2<td>3<td>4<td>5';
    expect(await namesIn(page, { id: 'id' })).toEqual(NAMES);
  });

  test('keeps the lower names where they are enough, and matches the joined ones too', async () => {
    const table = ',Home,,Away\nid,W,L,D\na,2,3,4\n';
    expect(await namesIn(table)).toEqual(['W', 'L', 'D']);
    expect((await imported(table, {}, countersOf(['awayD']))).rows).toEqual([{ id: 'a', 'stats.awayD': 4 }]);
  });

  test.each([
    ['a title over an index', 'Season 2026,,\n,id,xp\n0,a,5\n'],
    ['a first row of data with gaps', 'id,note,note,xp\na,x,x,\na,,,5\n'],
    ['a row of units', 'id,xp\n,points\na,5\n'],
  ])('%s leaves the names as they are', async (_what, table) => {
    expect((await imported(table)).rows).toEqual([{ id: 'a', 'stats.xp': 5 }]);
  });
});

test('a column goes by its number, unless a header has that name', async () => {
  const options = { id: 'column 1', map: { 'column 3': 'stats.wins' }, skip: ['column 4'] };
  const { rows, report } = await imported('name,xp,xp,xp\na,1,2,3\n', options);
  expect(rows).toEqual([{ id: 'a', 'stats.xp': 1, 'stats.wins': 2 }]);
  expect(report.columns.map(({ column }) => column)).toEqual(['name', 'xp', 'column 3']);
  const named = await imported('id,Column 3,n\na,1,2\n', { map: { 'column 3': 'stats.xp' } });
  expect(named.rows).toEqual([{ id: 'a', 'stats.xp': 1 }]);
});

describe('`columns`', () => {
  const columns = ['id', '', 'xp'];

  test.each(['a,x,1\nb,y,2\n', 'sep=;\na;x,y,z;1\nb;;2', 'a\t1,5\t1\nb\t2,5\t2\n', '[["a","x",1],["b",null,2]]'])(
    'names those of %j',
    async (content) => {
      const { rows, report } = await imported(content, { columns });
      expect(rows).toEqual([
        { id: 'a', 'stats.xp': 1 },
        { id: 'b', 'stats.xp': 2 },
      ]);
      expect([report.unused, report.notes]).toEqual([[], []]);
    },
  );

  test('leaves out a title, but not a subject with no values', async () => {
    const { rows, report } = await imported('Season report,,\n,,\na,,\nb,y,2\n', { columns });
    expect([rows.map(({ id }) => id), report.notes]).toEqual([['a', 'b'], ['Left out the title, down to line 1.']]);
  });

  test('takes no name in a list of names for a title', async () => {
    expect((await imported('Red Team\nblue\n', { columns: ['id'] })).rows).toEqual([
      { id: 'Red Team' },
      { id: 'blue' },
    ]);
  });

  test('must name them all', async () => {
    expect(await refusal(imported('a,x,1,2\n', { columns }))).toMatch(/4 cells, but `columns` names 3/);
    expect(await refusal(imported('[{"id":"a"}]', { columns }))).toMatch(/not lists/);
    await refusal(imported('a,1\n', { columns: [''] }), 'USAGE');
  });
});

describe('a long table', () => {
  const long = { namesFrom: 'stat', valuesFrom: 'n' };

  test('does not take a percentage for the count of that name', async () => {
    const table = 'id,stat,n\na,wins,3\na,wins,4\na,wins %,100\n';
    for (const options of [{}, { skip: ['wins %'] }, { map: { wins: 'stats.wins' } }])
      expect((await imported(table, { ...long, ...options })).rows).toEqual([{ id: 'a', 'stats.wins': 7 }]);
    const { rows } = await inferred(table, { ...long, rule: { 'wins %': 'max' } });
    expect(rows).toEqual([{ id: 'a', 'stats.wins': 7, 'stats.wins %': 100 }]);
  });

  test('matches each name as a header, and counts no other column', async () => {
    const table = 'id,wins,stat,n\na,9,XP,1\na,9,Gold pieces,2\na,9,xp,3\na,9,Tutorial,yes\na,9,pts,4\na,9,deaths,5\n';
    const { rows, report } = await imported(table, { ...long, map: { pts: 'stats.rating' } });
    expect(rows).toEqual([{ id: 'a', 'stats.xp': 4, 'stats.coins': 2, 'stats.rating': 4, 'badges.tutorial': true }]);
    expect(report.unused).toEqual(['wins', 'deaths']);
  });

  test('may be JSON, with activities and times', async () => {
    const rows = [
      { id: 'a', game: 'maze', day: '2026-03-04', stat: 'level', n: 2 },
      { n: 7, stat: 'xp', id: 'a', day: '2026-03-04' },
    ];
    const { book } = await imported(JSON.stringify(rows), { ...long, activity: 'game', at: 'day' });
    const players = book.records('player');
    expect([await players.get('a', 'games.maze.level'), await players.get('a', 'stats.xp@2026-03-04')]).toEqual([2, 7]);
  });

  test('is refused with a value that has no name, or with half of its options', async () => {
    expect(await refusal(imported('id,stat,n\na,xp,1\na,,2\n', long))).toMatch(/line 3.*no name/);
    expect(await refusal(imported('id,stat,n\na,xp,oops\n', long))).toMatch(/column 3 \("xp"\)/);
    expect(await refusal(imported('[{"id":"a","stat":"xp","m":1}]', long))).toMatch(/`valuesFrom`/);
    await refusal(imported('', { namesFrom: 'stat' }), 'USAGE');
  });
});

describe('a cell', () => {
  const valueOf = async (cell: string, counter: object) =>
    (await imported(`id;n\na;${cell}\n`, {}, countersOf({ n: counter }))).rows[0]?.['stats.n'];

  test.each([
    ['1:26.572', { decimals: 3 }, 86.572],
    ['1:26,572', { unit: 'ms' }, 86_572],
    ['1:02:03', {}, 3723],
    ['134:30', { unit: 'min', decimals: 1 }, 134.5],
    ['34:10', { unit: 'minutes', decimals: 2 }, 34.17],
    ['1:30:00', { unit: 'h', type: 'float' }, 1.5],
    ['-0:05', {}, -5],
    ['45%', { decimals: 2 }, 0.45],
    ['45,7 %', { decimals: 3 }, 0.457],
    ['7%', { type: 'float' }, 0.07],
    ['45%', { unit: '%' }, 45],
    ['\\N', {}, undefined],
    ['#N/A', {}, undefined],
  ])('%s in a counter with %j is %s', async (cell, counter, value) => expect(await valueOf(cell, counter)).toBe(value));

  test.each([
    ['1:26.572', {}],
    ['34:10', { unit: 'min' }],
    ['1:75', {}],
    ['2:1', {}],
    ['45%', {}],
    ['%', {}],
  ])('%s in a counter with %j is refused', async (cell, counter) => {
    expect(await refusal(valueOf(cell, counter))).toMatch(/line 2/);
  });

  test('of a workbook is a duration or a percentage by its format', async () => {
    const cells = [
      '<c s="2"><v>0.00100199074074074</v></c>',
      '<c s="3"><v>1.5</v></c>',
      ...Array(2).fill('<c s="4"><v>0.57</v></c>'),
    ];
    const schema = countersOf({
      lap: { decimals: 3 },
      played: { unit: 'h' },
      aim: { unit: '%' },
      share: { decimals: 2 },
    });
    const content = await workbook({ S: sheetRow('id', 'lap', 'played', 'aim', 'share') + sheetRow('a', ...cells) });
    expect((await imported(content, {}, schema)).rows).toEqual([
      { id: 'a', 'stats.lap': 86.572, 'stats.played': 36, 'stats.aim': 57, 'stats.share': 0.57 },
    ]);
  });

  test.each(['#N/A', '#REF!', '#NAME?', '\\N'])('%s is no id and no activity', async (cell) => {
    expect(await refusal(imported(`id,xp\n${cell},1\n`))).toMatch(/line 2, column 1/);
    expect(await refusal(imported(`id,guild,messages\na,${cell},1\n`, { activity: 'guild' }))).toMatch(/line 2/);
  });
});

describe('a second header', () => {
  test('names the rows below it', async () => {
    const { rows, report } = await imported('id,xp,coins\na,1,2\n\nid,wins,xp\na,10,20\n');
    expect(rows).toEqual([{ id: 'a', 'stats.xp': 21, 'stats.coins': 2, 'stats.wins': 10 }]);
    expect(report.notes).toEqual(['Took line 4 for the header of the rows below it.']);
  });

  test('may have other years', async () => {
    const { rows } = await inferred('id,2024,2025\na,3,2\nid,2025,2026\na,10,20\n');
    expect(rows).toEqual([{ id: 'a', 'stats.2024': 3, 'stats.2025': 12, 'stats.2026': 20 }]);
  });

  test('is not a subject called "id"', async () => {
    const { rows } = await imported('id,xp,banned\na,1,no\nid,5,no\nid,,yes\n');
    expect(rows).toMatchObject([{ id: 'a' }, { id: 'id', 'stats.xp': 5, 'badges.banned': true }]);
  });

  test.each(['id,Experience\na,1\n', '[["id","xp"],["a",1]]'])('is left out of %j under `columns`', async (content) => {
    expect((await imported(content, { columns: ['id', 'xp'] })).rows).toEqual([{ id: 'a', 'stats.xp': 1 }]);
  });
});

test('an id that is merged down the rows of a sheet stands in each, and no further', async () => {
  const rows = [sheetRow('id', 'xp'), sheetRow('a', 1), sheetRow('', 2), sheetRow(7, 4), sheetRow('', 8)].join('');
  const merged = (...ranges: string[]) =>
    workbook({ One: `${rows}<mergeCells>${ranges.map((ref) => `<mergeCell ref="${ref}"/>`).join('')}</mergeCells>` });
  expect((await imported(await merged('A2:A3', 'A4:A5'))).rows).toEqual([
    { id: '7', 'stats.xp': 12 },
    { id: 'a', 'stats.xp': 3 },
  ]);
  expect(await refusal(imported(await merged('A2:A3')))).toMatch(/row 5.*id is empty/);
});

test.each(['id,xp\n1.23457E+17,5\n', 'id;xp\n1,23457E+17;5\n', '[{"id":1.2345678901234568e+17,"xp":5}]'])(
  'the rounded id of %j is refused',
  async (content) => expect(await refusal(imported(content))).toMatch(/has lost digits/),
);

test('a key pattern that finds no keys is not passed over in silence', async () => {
  for (const content of ['id,xp\nuser:a,5\n', '[{"id":"user:a","xp":5}]'])
    expect((await imported(content, { keyPattern: 'user:{id}' })).report.notes.join()).toMatch(/ids were taken whole/);
  expect(await refusal(inferred('id,xp\n9-a,5\n', { keyPattern: '{activity}-{id}' }))).toMatch(/rows with columns/);
});

test('a folder is read in the order of its numbers, and what is left out is named', async () => {
  const [file, book] = [folder(), await memoryBook()];
  for (const week of [1, 9, 10]) file(`week${week}.csv`, `id,speed\na,${week}\n`);
  file('week11.txt', 'id,speed\na,11\n');
  const { notes } = await importTable(book, 'player', file());
  expect(await contents(book)).toEqual([{ id: 'a', 'stats.speed': 10 }]);
  expect(notes).toEqual([expect.stringContaining('Left out "week11.txt"')]);
});

test('a workbook whose table is on a hidden sheet names that sheet', async () => {
  const file = await workbook({ Chart: sheetRow('Our season'), Hidden: sheetRow('id', 'xp') + sheetRow('a', 5) });
  expect(await refusal(imported(file))).toContain('`sheet: "Hidden"`');
  expect((await imported(file, { sheet: 'Hidden' })).rows).toEqual([{ id: 'a', 'stats.xp': 5 }]);
});

test('a schema is inferred from the visible sheet, whichever has an id column', async () => {
  const file = await workbook({ Shown: sheetRow('name', 'wins') + sheetRow('a', 5), Hidden: sheetRow('id', 'xp') });
  const { schema } = await inferSchema('player', upload(file), {});
  expect(schema.records['player']).toEqual({ stats: { counters: ['wins'] } });
});
