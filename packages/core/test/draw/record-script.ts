import { Layout } from '../naive/layout.js';
import { Random } from '../random.js';
import { Clock } from './clock.js';
import { drawPastime } from './guests.js';
import { drawHabit } from './habits.js';
import { Paths } from './paths.js';
import { drawRecordCall } from './record-calls.js';
import { drawRenames, inNamesOf } from './renames.js';
import { Retries } from './retries.js';
import { drawSchema } from './schema.js';
import { drawUpdate, reworded } from './updates.js';

export const USUAL_SEEDS = 40;

const ROUNDS = 50;

/**
 * A schema, and calls `{ now, name, args }` on one record of it. Those with `isGuest` go to a second record, which
 * `merge` folds into the first, and `arrive` starts afresh.
 */
export function drawRecordScript(seed) {
  const random = new Random(seed);
  const first = drawSchema(random, ['player']);
  const schema = drawRenames(random, first);
  const clock = new Clock(random);
  const paths = new Paths(random, new Layout(first, 'player'), { now: clock.now });
  const retries = new Retries(random, clock, 'key');
  const drawKeyed = () => {
    const [key, update] = retries.draw(() => drawUpdate(random, paths));
    return { ...reworded(random, update), key };
  };
  const anyUpdate = () => (random.chance(0.25) ? drawKeyed() : drawUpdate(random, paths));

  const calls = [];
  const add = (call) =>
    calls.push({ now: new Date(clock.nowMs), ...inNamesOf(random.pick([first, schema, schema]), call) });
  const addCalls = () => random.several(1, 10, () => add(drawRecordCall(random, paths, anyUpdate)));
  const keepHabit = (habit) => {
    clock.move(habit.waitMs);
    for (let left = random.whole(3, 9); left > 0; left--) {
      add({ name: 'update', args: [habit.drawUpdate()] });
      clock.move(habit.stepMs());
      for (const path of random.several(2, 3, habit.drawRead)) add({ name: 'get', args: [path] });
    }
  };
  const meetGuest = (pastime) => {
    clock.catchUp();
    if (random.chance(0.85)) add({ name: 'arrive', args: [{ hasOwnSchema: random.chance(0.5) }] });
    for (let left = random.whole(2, 8); left > 0; left--) {
      for (const isGuest of random.several(1, 3, () => random.chance(0.6)))
        add({ name: 'update', args: [pastime.drawUpdate()], isGuest });
      clock.move(pastime.stepMs());
    }
    const merge = () => add({ name: 'merge', args: [] });
    if (random.chance(0.03)) {
      clock.yearsAhead(() => [add({ name: 'update', args: [pastime.drawUpdate()] }), merge()]);
    }
    merge();
    add({ name: 'get', args: [], isFromJson: random.chance(0.5) });
    for (let left = random.whole(1, 3); left > 0; left--) {
      for (const path of random.several(2, 3, pastime.drawRead)) add({ name: 'get', args: [path] });
      add({ name: 'update', args: [pastime.drawUpdate()] });
    }
  };
  for (let round = 0; round < ROUNDS; round++) {
    clock.move();
    if (random.chance(0.02)) clock.yearsAhead(addCalls);
    else addCalls();
    const habit = random.maybe(0.15, () => drawHabit(random, paths));
    if (habit) keepHabit(habit);
    if (random.chance(habit ? 0.5 : 0.05)) add({ name: 'get', args: [], isFromJson: true });
    if (random.chance(0.12)) meetGuest(drawPastime(random, paths));
  }
  return { schema, calls };
}
