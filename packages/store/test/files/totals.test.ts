import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Schema } from '@statbook/core';
import { exportTable, type ImportOptions, importTable } from '../../src/files/index.js';
import { contents, imported, inferred, memoryBook, refusal, upload, written } from './setup.js';

const league: Schema = {
  records: {
    player: {
      stats: { counters: { games: {}, points: {}, xg: { decimals: 1 }, age: { rule: 'last', decimals: 1 } } },
      skills: { activities: 'open', properties: ['level'] },
    },
  },
};

/** Lines are split at "/", to keep a table on one line. */
async function pointsOf(lines: string, options?: ImportOptions) {
  const { rows, report } = await imported(lines.replaceAll(' / ', '\n'), options, league);
  return {
    points: Object.fromEntries(rows.map((row) => [row['id'], row['stats.points']])),
    notes: report.notes.join('\n'),
  };
}

test.each([
  ['above its parts', 'id,club,games,points / a,TOT,10,90 / a,N,4,30 / a,S,6,60', { a: 90 }],
  ['below its parts', 'id,club,games,points / a,N,4,30 / a,S,6,60 / a,2TM,10,90', { a: 90 }],
  [
    'far from its parts',
    'id,club,games,points / a,TOT,10,90 / b,N,9,70 / a,S,6,60 / c,S,5,40 / a,N,4,30',
    { a: 90, b: 70, c: 40 },
  ],
  [
    'in a career, with the total of that too',
    'id,club,games,points / a,N,2,5 / a,TOT,10,90 / a,N,4,30 / a,S,6,60 / a,TOT,3,7 / a,S,1,3 / a,W,2,4 / a,W,8,8 / a,Career,23,110',
    { a: 110 },
  ],
  [
    'among seasons sorted by points',
    'id,year,club,games,points / a,2024,TOT,10,90 / a,2025,S,9,80 / a,2024,S,6,60 / a,2023,N,5,50 / a,2024,N,4,30',
    { a: 220 },
  ],
  [
    'of each block, of several, and of all',
    'id,points / a,1 / b,2 / Subtotal,3 / c,4 / d,5 / Subtotal,9 / East Total,12 / e,6 / f,8 / Subtotal,14 / Grand Total,26',
    { a: 1, b: 2, c: 4, d: 5, e: 6, f: 8 },
  ],
  ['on top', 'id,points / Total,5 / a,2 / b,3', { a: 2, b: 3 }],
  ['sorted in among the names', 'id,points / Sam,2 / Total,9 / Uma,3 / Val,4', { Sam: 2, Uma: 3, Val: 4 }],
  ['with no id', 'rank,id,points / 1,a,3 / 2,b,2 / Total,,5', { a: 3, b: 2 }],
  [
    'of one row, where others by that name have several',
    'id,mode,points / a,solo,5 / a,Total,5 / b,solo,1 / b,duo,2 / b,Total,3',
    { a: 5, b: 3 },
  ],
  [
    'that has summed a total with its parts',
    'id,club,points / a,TOT,9 / a,N,4 / a,S,5 / b,N,2 / Total,,20',
    { a: 9, b: 2 },
  ],
  [
    'of a lifetime',
    'id,mode,points / a,solo,5 / a,duo,2 / a,Lifetime,7 / b,All time,3 / b,solo,1 / b,duo,2',
    { a: 7, b: 3 },
  ],
  ['of the only row', 'id,points / a,3 / Total,3', { a: 3 }],
  [
    'that does not count a total within it',
    'id,club,points / a,TOT,9 / a,N,4 / a,S,5 / b,TOT,7 / Team Total,,16',
    { a: 9, b: 7 },
  ],
  [
    'with a mean age and rounded parts',
    'id,age,xg,points / a,20,1.2,3 / b,25,1.2,4 / Squad Total,22.5,2.5,7',
    { a: 3, b: 4 },
  ],
  [
    'with thousands and decimal commas',
    'id;points;xg / a;1.000;0,5 / b;500;1,5 / Summe;1.500;2,0',
    { a: 1000, b: 500 },
  ],
  [
    'and a mean to its printed digits',
    'id,games,points / a,1,3 / b,1,3 / c,2,4 / Total,4,10 / League Average,1.33,3',
    { a: 3, b: 3, c: 4 },
  ],
  [
    'of a career, and of each club',
    'id,games,points / N,1,2 / S,2,3 / N,4,5 / 3 Yrs,7,10 / N (2 Yrs),5,7',
    { N: 7, S: 3 },
  ],
  ['in keyed JSON', '{"a":{"points":2},"b":{"points":3},"total":{"points":5}}', { a: 2, b: 3 }],
])('a total %s is left out, with a note', async (_where, table, expected) => {
  const { points, notes } = await pointsOf(table);
  expect(points).toEqual(expected);
  expect(notes).toMatch(/^Left out .* the totals of other rows/m);
});

test.each([
  ['a club with one more row', 'id,club,games,points / a,TOT,3,20 / a,N,3,20', { a: 40 }],
  ['a club whose player equals those above', 'id,club,points / a,N,3 / b,N,2 / c,TOT,5', { a: 3, b: 2, c: 5 }],
  ['games for that club, then another', 'id,club,points / a,TOT,1 / a,TOT,2 / a,N,1 / a,N,1', { a: 5 }],
  ['a difficulty', 'id,mode,points / a,Easy,2 / b,Hard,4 / c,Average,3', { a: 2, b: 4, c: 3 }],
  ['a row in which only half agree', 'id,games,points / a,1,2 / b,1,2 / Total,2,9', { a: 2, b: 2, Total: 9 }],
  ['a row in which only zeros agree', 'id,games,xg,points / a,0,0,2 / b,0,0,2 / Total,0,0,9', { a: 2, b: 2, Total: 9 }],
  [
    'a mean that is off in its last digit',
    'id,xg,points / a,1,3 / b,2,4 / Average,1.6,',
    { a: 3, b: 4, Average: undefined },
  ],
])('%s is no total', async (_what, table, expected) => {
  const { points, notes } = await pointsOf(table);
  expect(points).toEqual(expected);
  expect(notes).not.toContain('Left out');
});

test('of figures per game, the total is kept and its parts are left out', async () => {
  const table = 'id,Tm,G,GS,PTS\na,3TM,80,70,21.7\na,N,39,39,22.2\na,S,31,31,21.3\na,W,10,0,21.0\nb,N,39,39,34.7\n';
  const { rows, report } = await inferred(table);
  expect(rows).toEqual([
    { id: 'a', 'stats.G': 80, 'stats.GS': 70, 'stats.PTS': 21.7 },
    { id: 'b', 'stats.G': 39, 'stats.GS': 39, 'stats.PTS': 34.7 },
  ]);
  expect(report.inferred).toMatchObject({ stats: { counters: { G: {}, PTS: { rule: 'last' } } } });
  expect(report.notes[0]).toMatch(/Imported line 2.*left out the rows.*"PTS" is a mean/);
});

describe('a total is imported in place of its parts', () => {
  const counters = (rules: object): Schema => ({ records: { player: { stats: { counters: { ...rules } } } } });
  const mean = { rule: 'last', decimals: 2 };
  const perGame = 'id,Tm,G,PTS\na,TOT,10,12.3\na,North,4,9.1\na,South,6,14.4\n';

  test.each([
    ['declared as means', { G: {}, PTS: mean }],
    ['with no sum beside them', { PTS: mean }],
    ['with games that are not summed', { G: { rule: 'last' }, PTS: mean }],
  ])('where figures per game are %s', async (_how, rules) => {
    const { rows } = await imported(perGame, {}, counters(rules));
    expect(rows).toEqual([{ id: 'a', 'stats.PTS': 12.3, ...('G' in rules && { 'stats.G': 10 }) }]);
  });

  test.each([
    ['it has a percentage', 'id,Tm,FG,FG%\na,TOT,9,.45\na,N,3,.40\na,S,6,.48', { FG: 9, 'FG%': 0.45 }],
    ['it alone fills columns', 'id,Tm,G,x,y\na,TOT,9,2,3\na,N,3,,\na,S,6,,', { G: 9, x: 2, y: 3 }],
    ['its means are round', 'id,Tm,G,PTS\na,TOT,10,12.0\na,N,5,9.0\na,S,5,15.0', { G: 10, PTS: 12 }],
    [
      'it is a career of means',
      'id,Tm,G,PTS\na,TOT,10,12.3\na,N,4,9.1\na,S,6,14.4\na,S,10,20.1\na,Career,20,16.2',
      { G: 20, PTS: 16.2 },
    ],
  ])('where %s', async (_why, table, stats) => {
    const { rows, report } = await inferred(table);
    const expected = Object.entries(stats).map(([name, value]) => [`stats.${name}`, value]);
    expect(rows).toEqual([{ id: 'a', ...Object.fromEntries(expected) }]);
    expect(report.notes.join('\n')).toContain('left out the rows that it sums up');
  });

  test('where rows set values', async () => {
    for (const rows of ['a,TOT,10,90 / a,N,4,30 / a,S,6,60', 'a,N,4,30 / a,S,6,60 / a,Total,10,90'])
      expect((await pointsOf(`id,club,games,points / ${rows}`, { mode: 'set' })).points).toEqual({ a: 90 });
    const long = 'id,club,stat,n / a,TOT,games,3 / a,N,games,1 / a,N,points,4 / a,S,games,2';
    const { rows } = await imported(
      long.replaceAll(' / ', '\n'),
      { mode: 'set', namesFrom: 'stat', valuesFrom: 'n' },
      league,
    );
    expect(rows).toMatchObject([{ 'stats.games': 3, 'stats.points': 4 }]);
  });

  test('but not where a best is kept of them', async () => {
    const table = 'id,Tm,G,FG,FG%\na,TOT,5,9,.45\na,N,2,3,.40\na,S,3,6,.48';
    expect((await inferred(table, { rule: { FG: 'max' } })).rows).toMatchObject([{ 'stats.G': 5, 'stats.FG': 6 }]);
  });

  test('nor where one of them is skipped', async () => {
    const { rows } = await inferred(perGame, { skipWhere: { Tm: 'South' } });
    expect(rows).toEqual([{ id: 'a', 'stats.G': 4, 'stats.PTS': 9.1 }]);
  });
});

test.each([
  ['rates', 'id,H,OBP,OPS\na,3,.412,.901\nb,20,.300,.750\nTotals,23,.315,.770'],
  ['percentages', 'id,H,KAST,HS\na,3,71%,20%\nb,20,50%,45%\nTotals,23,53%,41%'],
])('%s, which inference will not sum, do not hide a total', async (_kind, table) => {
  expect((await inferred(table)).rows.map(({ id }) => id)).toEqual(['a', 'b']);
});

test('a game against TOT is no total for being the mean of two others', async () => {
  const { points } = await pointsOf('id,against,games,points / a,CHE,45,0 / a,TOT,90,1 / a,LIV,45,2');
  expect(points).toEqual({ a: 3 });
});

test('a total whose parts may be in another file is named in a note', async () => {
  const files = ['id,mode,points\na,solo,1\na,duo,2', 'id,mode,points\na,Total,3'].map((text) => upload(text));
  const { notes } = await importTable(await memoryBook(league), 'player', files);
  expect(notes).toEqual([expect.stringMatching(/with "Total" in "mode".*skipWhere/)]);
});

test('a median is named in a note, and hides no total', async () => {
  const { points, notes } = await pointsOf('id,points / a,1 / b,2 / c,6 / Median,2 / Sum,9');
  expect(points).toEqual({ a: 1, b: 2, c: 6, Median: 2 });
  expect(notes).toMatch(/Imported line 5, with "Median"[^]*Left out line 6/);
});

test('the total of all activities is left out, unless the schema declares it', async () => {
  const table = 'id,skill,level\na,Overall,12\na,mining,5\na,fishing,7\n';
  const levelsUnder = async (schema: Schema) =>
    (await imported(table, { activity: 'skill' }, schema)).book.records('player').get('a', 'skills.*.level');
  expect(await levelsUnder(league)).toBe(12);
  const skills = { activities: ['overall', 'mining', 'fishing'], properties: ['level'] };
  expect(await levelsUnder({ records: { player: { skills } } })).toBe(24);
});

test('the totals of a long table are found name by name', async () => {
  const table = 'id,stat,n / a,games,1 / a,points,4 / b,games,2 / b,points,6 / Total,games,3 / Total,points,10';
  expect((await pointsOf(table, { namesFrom: 'stat', valuesFrom: 'n' })).points).toEqual({ a: 4, b: 6 });
});

describe('`skipWhere`', () => {
  test('leaves out rows by any of its cells, and says how many', async () => {
    const table = 'id,club,points / a,N,1 / b,S,2 / c,,3 / Source: the league / d,W,4';
    const { points, notes } = await pointsOf(table, { skipWhere: { Club: ['N', '', 'E'], id: 'Source: the league' } });
    expect(points).toEqual({ b: 2, d: 4 });
    expect(notes).toMatch(/"N" }` left out 1 row[^]*"E" }` left out no row/);
    expect(await refusal(pointsOf(table, { skipWhere: { clubs: 'N' } }))).toMatch(/`skipWhere`.*Did you mean "club"/);
  });

  test('does not hide that a total counts the rows it skips', async () => {
    const table = 'id,club,points / a,TOT,9 / a,N,4 / a,S,5 / b,N,1 / c,S,2 / Total,,12';
    expect((await pointsOf(table, { skipWhere: { club: 'N' } })).points).toEqual({ a: 5, c: 2 });
  });

  test('does not make inference sum the means that a skipped total shows', async () => {
    const table = 'id,Tm,G,PTS\na,TOT,30,8.3\na,BOS,10,10.0\na,LAL,20,7.5';
    const { rows } = await inferred(table, { skipWhere: { Tm: 'TOT' } });
    expect(rows).toEqual([{ id: 'a', 'stats.G': 30, 'stats.PTS': 7.5 }]);
  });

  test('keeps a total if it skips all its parts', async () => {
    const table = 'id,club,points / a,TOT,9 / a,N,4 / a,S,5';
    expect((await pointsOf(table, { skipWhere: { club: ['N', 'S'] } })).points).toEqual({ a: 9 });
  });

  test('does not disguise a file that has been imported', async () => {
    const table = 'id,points\na,3\nb,2\nOpponent Total,9\n';
    const skipping = { skipWhere: { id: 'Opponent Total' } };
    for (const [first, second] of [
      [{}, skipping],
      [skipping, {}],
    ]) {
      const { book } = await imported(table, first, league);
      await refusal(importTable(book, 'player', upload(table), second), 'ALREADY_IMPORTED');
    }
  });
});

test.each(['csv', 'xlsx', 'json', 'jsonl'] as const)(
  'an export as %s loses no row, whatever its ids',
  async (format) => {
    const book = await memoryBook(league);
    const subjects = { '#N/A': 1, '---': 2, Average: 3, TOT: 6, Total: 12, '\\N': 0, id: undefined };
    for (const [id, points] of Object.entries(subjects))
      await book
        .records('player')
        .update(id, { label: id === 'id' ? 'label' : id, set: points === undefined ? {} : { 'stats.points': points } });
    const file = await written((stream) => exportTable(book, 'player', stream, { format }));
    expect((await imported(file, {}, league)).rows).toEqual(await contents(book));
    expect((await inferred(file)).rows).toEqual(await contents(book));
  },
);

test('any league gives the same with its totals as without', async () => {
  const stint = fc.tuple(fc.integer({ min: 1, max: 80 }), fc.integer({ min: 1, max: 900 }));
  const team = fc.array(fc.array(stint, { minLength: 1, maxLength: 3 }), { minLength: 2, maxLength: 4 });
  const sum = (stints: number[][]) =>
    [0, 1].map((column) => stints.reduce((total, row) => total + (row[column] ?? 0), 0));
  await fc.assert(
    fc.asyncProperty(fc.array(team, { minLength: 1, maxLength: 3 }), fc.boolean(), async (teams, infer) => {
      const lines = teams.flatMap((players, t) => [
        ...players.flatMap((stints, p) => [
          ...(stints.length > 1 ? [`p${t}${p},TOT,${sum(stints)}`] : []),
          ...stints.map((row, s) => `p${t}${p},club${s},${row}`),
        ]),
        `Team Total,,${sum(players.flat())}`,
      ]);
      const { points } = await pointsOf(
        ['id,club,games,points', ...lines, `Total,,${sum(teams.flat(2))}`].join(' / '),
        { infer },
      );
      const expected = teams.flatMap((players, t) => players.map((stints, p) => [`p${t}${p}`, sum(stints)[1]]));
      expect(points).toEqual(Object.fromEntries(expected));
    }),
    { seed: 5, numRuns: 40 },
  );
});
