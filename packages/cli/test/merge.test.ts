import { expect, test } from 'vitest';
import { arcade } from './arcade.js';
import { sandbox } from './cli.js';

test('a merge prints what changed, and is audited', async () => {
  const { spawn, json } = await arcade({ guest: 400, ann: 700 });
  expect(spawn('merge player guest ann --yes')).toMatchObject({
    status: 0,
    stdout: 'stats.coins\t700\t1100\nbadges.veteran\tfalse\ttrue\n',
    stderr: 'Merged player "guest" into "ann", and erased "guest".\n',
  });
  expect(await json('find player')).toEqual(['ann']);
  expect(await json('history player ann --path stats.coins')).toMatchObject([
    { before: 700, after: 1100, source: 'cli' },
    { after: 700 },
    { after: 400 },
  ]);
});

test('a merge needs a yes, and a dry run changes nothing', async () => {
  const { cli, json, error } = await arcade({ guest: 4, ann: 7 });
  const line = 'merge player guest ann';
  const result = { changes: [{ path: 'stats.coins', before: 7, after: 11 }], replayed: false };
  expect(await error(line)).toEqual({
    code: 'USAGE',
    message: 'This will merge player "guest" into "ann", and erase "guest". Pass --yes to go on.',
  });
  expect((await error(line, { answer: 'n' })).code).toBe('CONDITION_FAILED');
  expect(await json(`${line} --dry-run`)).toEqual(result);
  expect((await cli(`${line} --dry-run --yes`)).stderr).toBe(
    'Would merge player "guest" into "ann", and erase "guest".\n',
  );
  expect(await json('find player')).toEqual(['ann', 'guest']);
  expect(await json('history player guest')).toHaveLength(1);
  expect(await json('history player ann')).toHaveLength(1);
  expect(await json(line, { answer: 'y' })).toEqual(result);
});

test('a rename is called one, before and after, and with --json too', async () => {
  const { cli, json, error } = await arcade({ guest: 4, ann: 7 });
  const line = 'merge player guest anm';
  const rename = 'player "guest" to "anm", since there is no "anm" to merge it into.';
  expect((await error(line)).message).toBe(`This will rename ${rename} Pass --yes to go on.`);
  expect((await cli(`${line} --dry-run`)).stderr).toBe(`Would rename ${rename}\n`);
  expect(await cli(`${line} --json`, { answer: 'y' })).toMatchObject({ status: 0, stderr: `Renamed ${rename}\n` });
  expect(await json('find player')).toEqual(['anm', 'ann']);
});

test.each([
  { change: 'made', before: {}, meanwhile: 'add player ann stats.coins=7', after: ['ann', 'guest'] },
  { change: 'erased', before: { ann: 7 }, meanwhile: 'delete player ann --yes', after: ['guest'] },
])('a yes does not hold if <into> was $change meanwhile', async ({ change, before, meanwhile, after }) => {
  const { json, error } = await arcade({ guest: 4, ...before });
  expect(await error('merge player guest ann', { answer: () => json(meanwhile).then(() => 'y') })).toMatchObject({
    code: 'CONDITION_FAILED',
    message: expect.stringContaining(`"ann" was ${change} while`),
  });
  expect(await json('find player')).toEqual(after);
});

test('what would be refused is refused before any question', async () => {
  const { init, json, error } = sandbox();
  await init({ records: { player: { stats: { counters: { lives: { max: 5 } } } } } });
  for (const id of ['a', 'b']) await json(`add player ${id} stats.lives=3`);
  // With nobody to ask, a question would end as USAGE.
  expect(await error('merge player nobody a')).toMatchObject({ code: 'NOT_FOUND', id: 'nobody' });
  expect((await error('merge player a a')).code).toBe('BAD_VALUE');
  expect((await error('merge player a b')).code).toBe('OUT_OF_RANGE');
});

test('has prints true or false, and is done either way', async () => {
  const { spawn, text, json } = await arcade({ ann: 1 });
  expect(spawn('has player ann')).toMatchObject({ status: 0, stdout: 'true\n', stderr: '' });
  expect(await text('has player bob', { columns: 80 })).toBe('false\n');
  expect(await json('has player bob')).toBe(false);
});
