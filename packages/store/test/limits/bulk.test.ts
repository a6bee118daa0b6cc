import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import type { RecordDefinition } from '@statbook/core';
import { describeEachStore, freshFolder, openForTest } from '../backends.js';
import { Child } from '../processes/child.js';

const HEAP_MB = 48;
const [LIGHT, HEAVY, WIDTH] = [700, 60, 2000];

const names = (count: number, prefix: string) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
const each = <T>(paths: string[], value: T) => Object.fromEntries(paths.map((path) => [path, value]));
const schemaOf = (player: RecordDefinition) => ({ records: { player } });
const ITEMS = { items: { activities: 'open', properties: { count: {}, best: { rule: 'min' } } } } as const;

describeEachStore(`work on every subject in ${HEAP_MB} MB of heap`, ({ freshTarget }) => {
  async function start(player: RecordDefinition) {
    const target = await freshTarget();
    await (await openForTest(target, { schema: schemaOf(player) })).close();
    const players = (await openForTest(target)).records('player');
    const child = await Child.start(new URL('./bulk-worker.ts', import.meta.url), {
      nodeFlags: [`--max-old-space-size=${HEAP_MB}`],
    });
    onTestFinished(async () => void (await child.kill()));
    await child.call('open', target);
    const folder = freshFolder();
    return { players, child, file: (name: string) => join(folder, name) };
  }

  async function startLopsided() {
    const started = await start(ITEMS);
    const { players } = started;
    await Promise.all(names(LIGHT, 'a').map((id) => players.add(id, 'items.n0.count', 1)));
    const paths = names(WIDTH, 'items.n').map((item) => `${item}.count`);
    for (const id of names(HEAVY, 'z')) await players.update(id, { add: each(paths, 1) });
    return started;
  }

  test('heavy subjects after light ones are checked, exported, saved and loaded', async () => {
    const { child, file } = await startLopsided();
    const whole = { subjects: LIGHT + HEAVY, values: LIGHT + HEAVY * WIDTH };
    expect(await child.call('check')).toMatchObject({ ok: true, ...whole });
    expect(await child.call('export', file('all.csv'), {})).toEqual({ rows: LIGHT + HEAVY });
    const where = { atLeast: { 'items.*.count': 2 } };
    expect(await child.call('export', file('some.jsonl'), { where })).toEqual({ rows: HEAVY });
    expect(await child.call('save', file('save.json'))).toEqual(whole);
    expect(await child.call('load', file('save.json'))).toEqual(whole);
  });

  test('heavy subjects after light ones are updated, imported into and migrated', async () => {
    const { players, child, file } = await startLopsided();
    const update = { add: { 'items.*.count': 1 }, wildcard: true };
    expect(await child.call('updateAll', update)).toEqual({ changed: LIGHT + HEAVY });

    // The ratio and the unlock each read all of a subject's items, though a row names only one.
    const properties = { ...ITEMS.items.properties, tries: {}, rate: { ratio: ['count', 'tries'] } } as const;
    const badges = { flags: { full: { unlock: { all: ['items.*.count', 'items.n1.tries'] } } } };
    const rich = { flags: { rich: { unlock: { all: ['items'] } } } };
    await child.call('applySchema', schemaOf({ items: { activities: 'open', properties }, badges, rich }));
    writeFileSync(file('rows.csv'), `id,items.n1.tries\n${names(HEAVY, 'z').join(',4\n')},4\n`);
    expect(await child.call('import', file('rows.csv'))).toMatchObject({ subjects: HEAVY });

    expect(await players.get('z9', 'items.*.count')).toBe(2 * WIDTH);
    expect(await players.get('z9', 'items.n1.rate')).toBe(0.5);
    expect(await players.count({ all: ['badges.full'] })).toBe(HEAVY);
  });

  test('light subjects take an update, or a row, that stands for thousands of values', async () => {
    const flags = names(WIDTH, 'f');
    const { players, child, file } = await start({ perks: { flags, presets: { every: flags } } });
    writeFileSync(file('rows.csv'), `id,perks.every\n${names(HEAVY, 'a').join(',true\n')},true\n`);
    expect(await child.call('import', file('rows.csv'))).toMatchObject({ subjects: HEAVY });
    expect(await players.count({ atLeast: { 'perks.*': WIDTH } })).toBe(HEAVY);

    expect(await child.call('updateAll', { reset: ['perks'] })).toEqual({ changed: HEAVY });
    // This one writes nothing, but looks as many values up.
    expect(await child.call('updateAll', { reset: ['perks'] })).toEqual({ changed: 0 });
    expect(await child.call('updateAll', { set: each(names(WIDTH, 'perks.f'), true) })).toEqual({ changed: HEAVY });
    expect(await players.count({ atLeast: { 'perks.*': WIDTH } })).toBe(HEAVY);
  });

  test('light subjects are exported under thousands of columns', async () => {
    const { players, child, file } = await start({ perks: { flags: names(5000, 'f') } });
    await Promise.all(names(LIGHT, 'a').map((id) => players.set(id, 'perks.f0', true)));
    expect(await child.call('export', file('all.json'), {})).toEqual({ rows: LIGHT });
  });
});
