import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { progressLine } from '../src/files/progress.js';
import { sandbox } from './cli.js';
import { start } from './running.js';

const schema = { records: { player: { stats: { counters: ['xp', 'wins'] }, badges: { flags: ['banned'] } } } };

async function filled() {
  const box = sandbox();
  await box.init(schema);
  await box.text('import player -', { input: 'id,xp,banned\na,5,yes\nb\x1b,7,\n' });
  return box;
}

test('import says what it did, and remarks on what it left', async () => {
  const { init, cli, file, json } = sandbox();
  await init(schema);
  const table = file('t.csv', 'Name;Points;Wins;Club\na;1.200;1;x\na;5;oops;x\nb;0,0;;x\n');
  const words = [
    'import',
    'player',
    table,
    '--id',
    'name',
    '--map',
    'Points=stats.xp',
    '--decimal',
    'comma',
    '--skip-bad-rows',
  ];
  expect((await cli([...words, '--dry-run'])).stdout).toMatch(
    /Points\tstats.xp\n[^]*Would import 2 rows.*Nothing was changed/,
  );
  expect(await cli(words)).toEqual({
    status: 0,
    stdout: 'Imported 2 rows into 2 subjects, 1 row skipped, 1 column unused.\n',
    stderr: expect.stringMatching(/line 3, column 3 \("Wins"\)[^]*Unused columns: "Club"/),
  });
  expect(await json('get player a stats')).toEqual({ xp: 1200, wins: 1 });
});

test('import --infer makes the book, and schema infer prints the same schema without one', async () => {
  const { db, file, json, text } = sandbox();
  const table = file('t.csv', 'team,W,won\na,3,Y\n');
  const inferred = JSON.parse(await text(['schema', 'infer', table, '--type', 'team']));
  expect(existsSync(db)).toBe(false);
  expect(await text(['import', 'team', table, '--infer', '--id', 'team'])).toMatch(
    /stats\.W[^]*flags\.won[^]*Imported 1 row/,
  );
  expect(await json('schema show')).toEqual(inferred);
});

test('wrong usage of import is told from a bad file', async () => {
  const { db, error } = await filled();
  for (const words of ['- --map xp', '- --decimal ;', '- --mode add', '- --id a --id-from-filename', db])
    expect((await error(`import player ${words}`)).code, words).toBe('USAGE');
  expect((await error('import player missing.csv')).code).toBe('NOT_FOUND');
  expect((await error('import playr -')).code).toBe('UNKNOWN_NAME');
});

test.each([
  ['import player -', 'name,xp\n--id,1\n', 'only "name", "xp". Name the right one with --id.'],
  ['import player -', '`id`,xp\na,`map`\n', /--skip-bad-rows would[^]*"`map`" is not a number/],
  ['import player - --id a --id-from-filename', '', 'Give --id or --id-from-filename, not both.'],
  ['import player - --delimiter tab', 'id\tpoints\na\t1\n', 'with --map "Header=path", split keys with --key-pattern,'],
  ['import player - --at on', 'id,on,xp\na,3/4/2026,1\n', 'Give --date-format dmy or --date-format mdy.'],
  ['import player -', 'id;xp\na;1,234\n', 'with --decimal "." or --decimal ",".'],
  ['import player - --db missing.db', '', 'with --infer.'],
  ['schema infer - --skip px', 'id,xp\na,1\n', '--skip names the column "px"'],
  ['export player out.txt', '', 'or give --format.'],
  ['save out.txt', '', 'or give --format.'],
])('the advice of "%s" names flags', async (line, input, advice) => {
  const { error } = await filled();
  expect((await error(line, { input })).message).toMatch(advice);
});

test('a note names flags', async () => {
  const { cli } = await filled();
  const { stderr } = await cli('import player - --mode set --at on', { input: 'id,on,xp\na,2026-03-04,1\n' });
  expect(stderr).toBe('--mode set writes no periods, so --at dates only the history.\n');
});

test('export prints or writes a table, filtered, and never over the book', async () => {
  const { db, error, file, json, text } = await filled();
  expect(await text('export player --all badges.banned')).toBe(
    'id,label,stats.xp,stats.wins,badges.banned\na,,5,,true\n',
  );
  expect(await json('export player')).toHaveLength(2);
  expect(await text('export player', { columns: 80 })).toContain('b\\u001b');
  expect(await json(['export', 'player', file('out.JSONL')])).toEqual({ rows: 2 });
  expect(readFileSync(file('out.JSONL'), 'utf8').split('\n')).toHaveLength(3);
  expect((await error(['export', 'player', db, '--format', 'csv'])).message).toContain('the book itself');
});

test('load makes a book from a save, and asks before it replaces one', async () => {
  const { error, file, json, text } = await filled();
  const saved = await text('save -');
  expect(await json(['load', '-', '--db', file('copy.db')], { input: saved })).toEqual({ subjects: 2, values: 3 });
  expect(await text(['save', '-', '--db', file('copy.db')])).toBe(saved);

  await text(['save', file('save.xml')]);
  await text('add player c stats.xp=1');
  expect((await error(['load', file('save.xml')])).message).toContain('--replace');
  expect((await error(['load', file('save.xml'), '--replace'])).message).toMatch(/erase the 3 subjects.*--yes/);
  await error(['load', file('save.xml'), '--replace'], { answer: 'n' });
  expect(await json('count player')).toBe(3);
  await text(['load', file('save.xml'), '--replace'], { answer: 'y' });
  expect(await text('save -')).toBe(saved);
});

test('Ctrl-C leaves the book as it was, and no temporary file', async () => {
  const [{ json, processOptions }, temporary] = [await filled(), sandbox().folder];
  const env = { ...processOptions.env, TMPDIR: temporary };
  const { child, closed, nextRemark } = start(['import', 'player', '-'], { ...processOptions, env });
  child.stdin.write('id,xp\nc,1\n');
  while (readdirSync(temporary).length === 0) await sleep(20);
  child.kill('SIGINT');
  expect(await nextRemark()).toContain('Interrupted, so nothing was changed');
  expect([await closed, await json('count player'), readdirSync(temporary)]).toEqual([1, 2, []]);
});

test('a save that is killed midway leaves the old file whole', async () => {
  const { file, folder, processOptions, text } = await filled();
  await text('import player -', { input: `id,xp\n${Array.from({ length: 30_000 }, (_, n) => `p${n},1\n`).join('')}` });
  const preload = fileURLToPath(new URL('die-midway.cjs', import.meta.url));
  const env = { ...processOptions.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` };
  const { child, closed } = start(['save', file('save.json', '{"old":true}')], { ...processOptions, env });
  await closed;
  expect(readFileSync(file('save.json'), 'utf8')).toBe('{"old":true}');

  const [temporary = ''] = readdirSync(folder).filter((name) => name.endsWith('.tmp'));
  const [part, whole] = [readFileSync(file(temporary), 'utf8'), await text('save -')];
  expect(child.exitCode).not.toBe(0);
  expect([part.includes('"id": "a"'), whole.startsWith(part), part.length < whole.length]).toEqual([true, true, true]);
});

test('the progress bar fits its terminal', () => {
  expect(progressLine({ stage: 'reading', count: 1200, fraction: 0.5 }, 31)).toBe('Reading █████░░░░░  50%  1,200');
  expect(progressLine({ stage: 'writing', count: 5, fraction: undefined }, 80)).toBe('Writing 5');
  expect(progressLine({ stage: 'writing', count: 5, fraction: 1 }, 10).length).toBeLessThan(10);
});
