import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { freshFolder, openForTest } from '../backends.js';
import { Child } from '../processes/child.js';

const HEAP_MB = 48;
const MEGABYTE = 1024 * 1024;
const ROWS = 60_000;

/** Imports under a cap on the heap. */
async function importCapped(content: string | Buffer, options = {}) {
  const folder = freshFolder();
  const target = join(folder, 'book.db');
  const book = await openForTest(target, { schema: { records: { player: { stats: { counters: ['xp'] } } } } });
  const child = await Child.start(new URL('./bulk-worker.ts', import.meta.url), {
    nodeFlags: [`--max-old-space-size=${HEAP_MB}`],
  });
  onTestFinished(async () => void (await child.kill()));
  await child.call('open', target);
  writeFileSync(join(folder, 'data'), content);
  return { child, players: book.records('player'), report: child.call('import', join(folder, 'data'), options) };
}

const repeated = (row: (id: string) => string) => Array.from({ length: ROWS }, (_, index) => row(`p${index % 1000}`));

test('a gzip that swells to 64 GB is stopped at the limit, and is never held', async () => {
  const member = gzipSync(Buffer.alloc(64 * MEGABYTE, 'a,1\n'));
  const { child, report } = await importCapped(Buffer.concat([gzipSync('id,xp\n'), ...Array(1024).fill(member)]));
  await expect(report).rejects.toMatchObject({ code: 'LIMIT', message: expect.stringContaining('unpacked gzip') });
  // Buffers are outside the heap.
  expect(await child.call('peakBytes')).toBeLessThan(400 * MEGABYTE);
});

test.each([
  ['totals', () => `id,club,xp\n${repeated((id) => `${id},TOT,3\n${id},N,1\n${id},S,2\n`).join('')}`, {}],
  [
    'HTML',
    () => `<table><tr><th>id<th>note<th>xp${repeated((id) => `<tr><td>${id}<td>${'n'.repeat(1000)}<td>3`).join('')}`,
    {},
  ],
  [
    'nested JSON',
    () => `{"a":{"b":[${repeated((id) => `{"id":"${id}","note":"${'n'.repeat(1000)}","xp":3}`)}]}}`,
    { table: 'a.b' },
  ],
])('a long file of %s streams', async (_what, content, options) => {
  const { players, report } = await importCapped(content(), options);
  expect(await report).toMatchObject({ subjects: 1000 });
  expect(await players.get('p7', 'stats.xp')).toBe((3 * ROWS) / 1000);
});
