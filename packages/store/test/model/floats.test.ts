// The scripts draw only floats that add up exactly, since noise would tip their ties and thresholds either way.
import { expect, test } from 'vitest';
import { seedsToTry } from '../../../core/test/draw/seeds.js';
import { describeEachStore } from '../backends.js';
import { clockAt, playersWith, range } from '../helpers.js';
import { Random } from '../random.js';

const load = { type: 'float', initial: 0.1, periods: ['day'] };
const schema = playersWith({ stats: { counters: { load } }, hosts: { activities: ['a', 'b'], properties: { load } } });
const WRITTEN = ['stats.load', 'hosts.a.load', 'hosts.b.load'];
const READ = [...WRITTEN, 'hosts.*.load'].flatMap((path) => [path, `${path}@day`]);

describeEachStore('a match of float adds', (store) => {
  test('commits to the last bit if nobody else wrote, and within noise otherwise', async () => {
    const players = (await store.freshBook(schema, clockAt('2026-03-01T12:00Z').options)).records('player');
    for (const seed of seedsToTry(10)) {
      const random = new Random(seed);
      const drawAdd = () => [random.pick(WRITTEN), (random.fraction() - 0.4) * 10 ** random.whole(-3, 3)];
      const [id, other] = [`alone-${seed}`, `crowded-${seed}`];
      const [first, between, adds] = [drawAdd(), drawAdd(), range(200).map(drawAdd)];
      await Promise.all([id, other].map((subject) => players.add(subject, ...first)));
      const records = [await players.checkout(id), await players.checkout(other)];
      for (const record of records) for (const add of adds) record.add(...add);
      await players.add(other, ...between);
      await Promise.all(records.map((record) => players.commit(record)));

      for (const path of READ) expect(await players.get(id, path), `seed ${seed}, ${path}`).toBe(records[0].get(path));
      records[1].add(...between);
      for (const path of READ)
        expect(await players.get(other, path), `seed ${seed}, ${path}`).toBeCloseTo(records[1].get(path), 8);
    }
  });
});
