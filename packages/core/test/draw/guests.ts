// Two records that are written at random seldom hold the same value in the same period. A guest and its host do.
import { drawHabit } from './habits.js';
import { isFlag } from './paths.js';
import { drawUpdate, drawWriteTo, isCounter } from './updates.js';

/** A few values that both will write: some that share a roll-up or a rule, and some flags. */
function drawShared(random, paths) {
  const first = paths.place(random.pick([isCounter, (place) => isCounter(place) && place.options.rule === 'last']));
  const isNear = (place) => isCounter(place) && place.name === first?.name;
  const isRare = (place) => isCounter(place) && (place.options.once ?? place.options.clamp ?? place.options.initial);
  const isExclusive = (place) => isFlag(place) && Object.keys(place.group.exclusive).length > 0;
  return [isNear, isNear, isNear, isCounter, isRare, isFlag, isExclusive, isExclusive].flatMap(
    (isWanted) => paths.place(isWanted) ?? [],
  );
}

/**
 * What two subjects do before they are merged: `drawUpdate` for either, and `stepMs` between their turns, which is
 * never back. `drawRead` and `counters` tell where to look afterwards.
 */
export function drawPastime(random, paths) {
  const habit = random.maybe(0.6, () => drawHabit(random, paths));
  const places = habit?.counters ?? drawShared(random, paths);
  // Amounts of either sign, so that the two can cancel out in a period.
  const drawCount = () => {
    const [verb, path, value] = drawWriteTo(random, paths, random.pick(places), random.whole(-2, 2));
    return { [verb]: { [path]: value }, ...random.pick([{}, { force: true }, { force: true, reason: 'bonus' }]) };
  };
  const drawPlace = () => {
    const place = random.pick(places);
    return place.activity && random.chance(0.4) ? paths.layout.beside(place, { activity: '*' }) : place;
  };
  return {
    counters: places.filter(isCounter),
    stepMs: () => Math.max(habit?.stepMs() ?? random.pick([0, 0, 0, 700, 50_000, 30_000_000]), 0),
    drawRead: habit?.drawRead ?? (() => paths.readPathOf(drawPlace())),
    drawUpdate: () =>
      random.weighted(
        [habit ? 12 : 0, () => habit.drawUpdate()],
        [habit ? 5 : 14, drawCount],
        [habit ? 0 : 2, () => ({ reset: [random.pick(places).path], force: true })],
        [2, () => drawUpdate(random, paths)],
      ),
  };
}
