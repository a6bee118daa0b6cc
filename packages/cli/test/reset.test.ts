import { expect, test } from 'vitest';
import { sandbox } from './cli.js';

const xp = { periods: ['week'] };
const schema = {
  records: {
    player: { stats: { counters: { xp, coins: {} } }, guilds: { activities: 'open', properties: { xp, posts: {} } } },
  },
};

async function played() {
  const box = sandbox();
  await box.init(schema);
  await box.text('add player a stats.xp=5 stats.coins=1 guilds.g1.xp=1 guilds.g2.xp=7 guilds.g3.posts=1');
  const hint = async (line: string) => {
    const { status, stderr } = await box.cli(`reset player ${line}`);
    expect(status, stderr).toBe(0);
    return /To clear them too, reset (.*)\.\n/.exec(stderr)?.[1];
  };
  return { ...box, hint };
}

test.each([
  ['stats', 'stats.xp@week', []],
  ['stats.xp', 'stats.xp@week', []],
  ['guilds.g2.*', 'guilds.*.xp@week', [{ value: 1 }]],
  ['guilds.*.xp', 'guilds.g2.xp@week', []],
])('a reset of %s says how to clear its periods, and that works', async (path, board, rest) => {
  const { hint, json } = await played();
  expect(await hint(`a ${path}`)).toBe(`'${path}@*'`);
  expect(await json(`top player ${board}`)).not.toMatchObject(rest);
  expect(await hint(`a ${path}@*`)).toBeUndefined();
  expect(await json(`top player ${board}`)).toMatchObject(rest);
});

test('the hint names only the paths whose periods are left', async () => {
  const { hint, json } = await played();
  expect(await hint('a stats.coins guilds.g3.* guilds.g2.* stats --dry-run')).toBe("'guilds.g2.*@*' 'stats@*'");
  expect(await json('get player a stats.xp@week')).toBe(5);
  for (const line of ['a stats.coins', 'nobody stats', 'a stats stats.xp@week --dry-run', 'a stats stats.xp@*'])
    expect(await hint(line), line).toBeUndefined();
});

test('a reset of everyone has the hint too', async () => {
  const { hint } = await played();
  expect(await hint('--everyone stats.coins stats.xp --yes')).toBe("'stats.xp@*'");
  expect(await hint('--everyone stats.xp stats.xp@* --yes')).toBeUndefined();
});
