import { defined } from '../../../../core/test/draw/counters.js';
import { drawFilter } from '../../../../core/test/draw/filters.js';
import { isNumber } from '../../../../core/test/draw/paths.js';
import { DAY_MS, isUtcUnit, periodAt, unitMs } from '../../../../core/test/naive/calendar.js';
import { isDerived } from '../../../../core/test/naive/layout.js';

/** Draws a question of each kind about one record type. Each gives the arguments of its call. */
function questionsAbout(story, type) {
  const { random, id } = story;
  const paths = story.paths[type];
  // Asked again and again, as a game's are, so that the store's caches are put to use.
  const favouriteNumbers = random.several(6, 6, paths.number);
  const favouriteFilters = [{}, ...random.several(5, 5, () => drawFilter(random, paths))];

  const number = () => (random.chance(0.5) ? random.pick(favouriteNumbers) : paths.number());
  const filter = () => (random.chance(0.5) ? random.pick(favouriteFilters) : drawFilter(random, paths));
  const where = () => random.maybe(0.25, filter);
  const limit = () => random.maybe(0.7, () => random.whole(2, 6));
  const among = () => random.maybe(0.15, () => random.several(0, 7, () => random.pick([...story.ids, 'nobody'])));
  const board = () => ({
    ties: random.pick([undefined, 'shared', 'dense', 'first']),
    order: random.pick([undefined, undefined, 'asc', 'desc']),
    where: where(),
    among: among(),
  });
  // Rows of plain numbers are read in another way than those with a group or a window.
  const columns = (probability) =>
    random.maybe(probability, () =>
      random.several(0, 3, random.pick([paths.any, number, () => paths.place(isNumber).path])),
    );
  const page = () => ({ limit: limit(), after: random.maybe(0.3, id) });

  function series() {
    const place = paths.place((one) => isNumber(one) && paths.layout.unitsOf(one).length > 0);
    if (place === undefined) return undefined;
    const every = random.pick(paths.layout.unitsOf(place));
    const stepsOn = (count) => {
      const timeMs = story.clock.nowMs + count * (isUtcUnit(every) ? unitMs(every) : DAY_MS);
      return random.pick([new Date(timeMs), periodAt(every, timeMs, paths.layout.timeZone)]);
    };
    const [from, to] = [
      random.maybe(0.9, () => stepsOn(-random.whole(1, 9))),
      random.maybe(0.3, () => stepsOn(random.whole(0, 3))),
    ];
    return [place.path, defined({ every, from, to, id: random.maybe(0.5, id) })];
  }

  const isKept = (place) => !isDerived(place) && !['preset', 'exclusive'].includes(place.kind);
  return {
    get: () => (random.chance(0.3) ? [id()] : [id(), paths.any()]),
    has: () => [id()],
    top: () => [
      number(),
      defined({ ...board(), limit: limit(), offset: random.maybe(0.3, () => random.whole(0, 4)), with: columns(0.4) }),
    ],
    rank: () => [id(), number(), defined(board())],
    around: () => [id(), number(), defined({ ...board(), limit: limit(), with: columns(0.4) })],
    find: () => [filter(), defined(page())],
    list: () => [defined({ ...page(), where: where(), among: among(), with: columns(0.8) })],
    count: () => [filter()],
    summary: () => [random.chance(0.75) ? number() : paths.flag(), defined({ where: where() })],
    series,
    history: () => [
      id(),
      defined({ path: random.maybe(0.4, () => paths.place(isKept).path), limit: random.maybe(0.3, () => 7) }),
    ],
  };
}

/** Gives a function that adds a round of questions. */
export function questioner(story) {
  const questions = Object.fromEntries(Object.keys(story.paths).map((type) => [type, questionsAbout(story, type)]));
  return () => {
    const type = story.type();
    const calls = Object.entries(questions[type]).map(([name, draw]) => ({ name, type, args: draw() }));
    story.call(
      story.program(),
      calls.filter(({ args }) => args !== undefined),
    );
  };
}
