import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileSchema, findType } from '@statbook/core/internal/model';
import { type ImportOptions, importTable, inferSchema } from '../../src/files/index.js';
import { folder, imported, inferred, refusal, upload } from './setup.js';

const infer = async (content: string, options: ImportOptions = {}) => inferSchema('player', upload(content), options);

test('makes flags of truths and sums of numbers, and leaves text out', async () => {
  const { schema, notes } = await infer(
    'id;on;won;G;ERA;tiny;guild;zip;none;a@b\n1;0;Yes;11,0;1,25;0,1234567891;900719925474099301;1000;;2\n2;1;;1.000;3;1;5;N1 9GU;NA;3\n',
  );
  expect(schema.records['player']).toEqual({
    stats: {
      counters: { G: {}, ERA: { rule: 'last', decimals: 2 }, tiny: { type: 'float' }, a_b: { label: 'a@b' } },
    },
    flags: { flags: ['on', 'won'] },
  });
  expect(notes).toEqual([
    expect.stringMatching(/^Left out "guild": "900719925474099301" on line 2 is past 2\^53/),
    expect.stringMatching(/^Left out "zip": "N1 9GU" on line 3 is not a number/),
    expect.stringMatching(/rule last.*"ERA"/),
    expect.stringMatching(/a share: "tiny"/),
    expect.stringMatching(/flags.*"on"/),
    'Left out what is empty: "none".',
  ]);
});

test('makes an open matrix for rows with an activity', async () => {
  const { schema } = await infer('id,round,HR,won,day\na,WS,2,no,2026\n', { activity: 'round', at: 'day' });
  expect(schema.records['player']).toEqual({
    activities: { activities: 'open', properties: { HR: {}, won: { type: 'flag' } } },
  });
});

test('takes from `map` that a column of 0 and 1 is a counter', async () => {
  const { schema } = await infer('name,HR\na,1\nb,0\n', { map: { HR: 'stats.homeRuns' } });
  expect(schema.records['player']).toEqual({ stats: { counters: ['homeRuns'] } });
});

test('leaves no book behind when it is refused, stopped or a dry run', async () => {
  const target = folder()('new.db');
  await refusal(importTable(target, 'player', upload('id;xp\na;1,234\n'), { infer: true }));
  await refusal(importTable(target, 'player', upload('id,note\na,text\n'), { infer: true }));
  await refusal(importTable(target, 'player', upload('id,xp\na,5\n')), 'NOT_FOUND');
  const stop = new AbortController();
  const onProgress = ({ stage }: { stage: string }) => stage === 'writing' && stop.abort('enough');
  await expect(
    importTable(target, 'player', upload('id,xp\na,5\n'), { infer: true, signal: stop.signal, onProgress }),
  ).rejects.toBe('enough');
  const report = await importTable(target, 'player', upload('id,xp\na,5\n'), { infer: true, dryRun: true });
  expect([report.inferred, existsSync(target)]).toEqual([{ stats: { counters: ['xp'] } }, false]);
});

/** What each column became: a rule, or a flag. One that was left out is absent. */
async function kindsOf(content: string, options?: ImportOptions) {
  const { schema, notes } = await infer(content, options);
  const { fields } = findType(compileSchema(schema), 'player');
  const kinds = fields.flatMap(({ name, members, rule, isFlag }) =>
    name === '' ? [...(members ?? [])].map((flag) => [flag, 'flag']) : [[name, isFlag ? 'flag' : rule]],
  );
  return { kinds: Object.fromEntries(kinds), notes: notes.join('\n') };
}

test.each([
  ...[
    'Year',
    'yearID',
    'season',
    'Age',
    'Rk',
    'world_rank',
    'FG%',
    'winPct',
    'win_rate',
    'avg damage',
    'Goals per game',
    'Elo',
    'ORtg',
    'grid',
  ].map((header) => [header, '7', 'last']),
  ['draft_year', '2019', 'last'],
  ['goals this year', '19', 'sum'],
  ['PPG', '7.5', 'last'],
  ['PPG', '7', 'sum'],
  ['K/D', '1.5', 'last'],
  ['+/-', '-1.5', 'sum'],
  ['aim', '45%', 'last'],
  ['lastDaily', '1769814000000', 'last'],
  ...['damage', 'pirates', 'season_points', 'rank_ups', 'paid', 'unpaid', 'years', 'level', 'rate_limit_hits'].map(
    (header) => [header, '7', 'sum'],
  ),
  ...['guild_id', 'teamID', 'appid', 'raceid', 'index'].map((header) => [header, '7', undefined]),
])('the column %s, with %s, gets the rule %s, and a note unless that is a sum', async (header, cell, rule) => {
  const { kinds, notes } = await kindsOf(`id,n,${header}\na,5,${cell}\n`);
  expect(kinds[header ?? '']).toBe(rule);
  expect(notes.includes(JSON.stringify(header))).toBe(rule !== 'sum');
});

test.each([
  ['id,a,x,b\np,5,0,7\nq,6,0,8\n', 'sum'],
  ['id,a,x,y,b\np,1,0,1,no\nq,0,0,1,yes\n', 'flag'],
  ['id,a,note,x\np,1,hi,1\nq,0,ho,1\n', 'flag'],
  ['id,a,x,b\np,5,0,1\nq,6,0,0\n', 'sum'],
  ['id,x\np,1\nq,1\n', 'sum'],
  ['id,a,x\np,5,0\nq,6,1\n', 'flag'],
  ['[{"id":"p","a":true,"x":0},{"id":"q","a":false,"x":1}]', 'sum'],
  ['id,label,stats.x\np,,0\nq,,1\n', 'sum'],
])('in %j, x is a %s', async (content, kind) => expect((await kindsOf(content)).kinds['x']).toBe(kind));

test('`rule` overrides each guess, and cannot change what the book has', async () => {
  const rule = { year: 'max', HR: 'sum', 'column 1': 'last', lap: 'min' } as const;
  const { kinds, notes } = await kindsOf(',id,year,HR,lap\n0,a,2025,0,1:05\n1,b,2026,1,0:59\n', { rule });
  expect([kinds, notes]).toEqual([rule, '']);
  expect(await refusal(imported('id,xp\na,1\n', { infer: true, rule: { xp: 'max' } }), 'SCHEMA_CONFLICT')).toMatch(
    /"sum"/,
  );
  expect(await refusal(infer('id,xp\na,1\n', { rule: { px: 'max' } }))).toMatch(/`rule` names the column "px"/);
  await refusal(imported('id,xp\na,1\n', { rule: { xp: 'max' } }), 'USAGE');
});

test('`map` makes the group that it names', async () => {
  const map = { hits: 'batting.H', mined: 'blocks.*.mined', vip: 'roles.vip', tags: 'tags' };
  const content = '[{"id":"a","hits":2,"mined":{"stone":3,"sand":4},"vip":true,"tags":["new"]}]';
  expect((await inferred(content, { map })).rows).toEqual([
    { id: 'a', 'batting.H': 2, 'blocks.sand.mined': 4, 'blocks.stone.mined': 3, 'roles.vip': true, 'tags.new': true },
  ]);
});

test('every column that goes unused is named in the notes, however many there are', async () => {
  const headers = Array.from({ length: 150 }, (_, index) => `c${index}`);
  const content = `id,xp,perWin,${headers}\na,1,2,${headers.map(() => 5)}\nb,1,2,${headers.map((_, index) => (index % 5 ? 'DNP' : ''))}\n`;
  const { report } = await imported(content, { infer: true });
  expect(report.unused).toHaveLength(121);
  for (const column of report.unused) expect(report.notes.join()).toContain(`"${column}"`);
});

test.each([
  'id,club,goals\na,North,3\na,South,2\nb,North,4\nb,South,2\n',
  'id,day,value\na,2026-01-01,3\na,2026-01-02,2\nb,2026-01-01,4\nb,2026-01-02,2\n',
  'id,country,value\na,Peru,3\nb,Chile,2\nc,Peru,4\n',
  '{"player_501":{"xp":5},"player_502":{"xp":7}}',
  '{"ada":{"xp":5,"bag":[{"n":1}]},"bo":{"xp":7}}',
  '{"ada":[{"xp":1},{"xp":4}],"bo":[{"xp":7}]}',
  '{"501":{"xp":5,"items":{"1001":2}},"502":{"xp":7,"items":{"1002":1}}}',
  '{"ada":{"2025":{"xp":5}},"bo":{"2026":{"xp":7}}}',
])('%j only looks like another shape', async (content) => {
  expect((await inferred(content)).report.subjects).toBeGreaterThan(1);
});

test('a key with one id more than the pattern makes no counter', async () => {
  const { rows, report } = await inferred('{"xp_900719925474099301_1":5,"xp_900719925474099302_1":6,"daily_7":2}', {
    keyPattern: '{field}_{id}',
  });
  expect([rows, report.notes]).toEqual([[{ id: '7', 'stats.daily': 2 }], [expect.stringContaining('Left out 2 keys')]]);
});

test('`na` does not disguise a file that has been imported', async () => {
  const [target, file] = [folder()('new.db'), upload('id,pts,min\na,2,DNP\nb,3,4\n')];
  await importTable(target, 'player', file, { infer: true });
  await refusal(importTable(target, 'player', file, { infer: true, na: ['DNP'] }), 'ALREADY_IMPORTED');
});

test('a column called "No" is a serial number only if it counts the rows', async () => {
  expect((await kindsOf('No,id,runs\n1,a,9\n2,b,8\n3,c,7\n1,d,6\n2,e,5\n')).kinds).toEqual({ runs: 'sum' });
  expect((await kindsOf('id,NO,Ave\na,41,44.83\nb,0,12.5\nc,7,9\n')).kinds).toEqual({ NO: 'last', Ave: 'last' });
});

test('text beside a long table is named as text, with no advice to count it', async () => {
  const { notes } = await kindsOf('id,date,stat,n\na,2026-01-16,kills,3\n', { namesFrom: 'stat', valuesFrom: 'n' });
  expect(notes).toBe('Left out text: "date" ("2026-01-16" on line 2).');
});

test('a header that two files spell otherwise is one counter, but two in one file are two', async () => {
  const files = ['id,xp,k,K\na,2,5,6\n', 'id,XP\na,4.5\n'].map((text) => upload(text));
  const { schema, notes } = await inferSchema('player', files, {});
  expect(schema.records['player']).toEqual({ stats: { counters: { xp: { decimals: 1 }, k: {}, K: {} } } });
  expect(notes).toEqual([expect.stringMatching(/^Read "XP" as "xp"/)]);
  const { rows } = await inferred('id,stat,n\na,kills,3\na,Kills,4\n', { namesFrom: 'stat', valuesFrom: 'n' });
  expect(rows).toEqual([{ id: 'a', 'stats.kills': 7 }]);
});

test('a long id is not advised as a counter, and a note says so if an option rounds it', async () => {
  const table = 'id,xp,guild\na,5,987654321098765432\n';
  expect((await kindsOf(table)).notes).not.toContain('rule');
  expect((await kindsOf(table, { rule: { guild: 'last' } })).notes).toMatch(/^Rounded.*"guild"/);
});

test('columns keyed by row number are refused with the way to save them', async () => {
  expect(await refusal(infer('{"id":{"0":"a","1":"b"},"xp":{"0":5,"1":6}}'))).toContain('orient="records"');
});

test('what matters only where a subject has several rows is noted only there', async () => {
  const notesOn = async (rows: string) => (await inferred(`id,Year,R,level\n${rows}`)).report.notes.join('\n');
  expect(await notesOn('a,2022,1.5,3\nb,2021,2.5,2')).not.toMatch(/Summed|backwards|namesakes/);
  expect(await notesOn('a,2022,1.5,3\na,2021,2.5,2')).toMatch(
    /a rate or a level: "R", "level".*\n"Year" runs backwards/,
  );
  expect(await notesOn('a,2021,1.5,3\na,2022,2.5,2')).not.toMatch(/backwards|namesakes/);
  const runners = Array.from({ length: 20 }, (_, index) => `p${index % 19},2026,5,5`);
  expect(await notesOn(runners.join('\n'))).toMatch(/\(1 of 20\).*namesakes/);
});

test('a sheet with a title alone is refused for its lack of an id', async () => {
  expect(await refusal(inferred('Our season\n'))).toContain('no column "id", only "Our season"');
});

test('a key that holds null is not said to be a stray setting', async () => {
  expect((await inferred('{"a":{"xp":5},"b":null}')).report.notes.join()).not.toContain('bare value');
});
