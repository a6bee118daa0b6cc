// Every schema has the same groups, and draws its options afresh. No name is used twice, so a rename can go by the word.
import { defined, drawCounter, drawFlagProperty, drawTimeCounter, forPeople } from './counters.js';
import { drawLevels, drawRatio, drawStreak } from './derived.js';
import { withUnlocks } from './unlocks.js';

const ZONES = [undefined, 'Europe/Rome', 'America/St_Johns', 'Pacific/Kiritimati'];

const each = (names, draw) => Object.fromEntries(names.map((name) => [name, draw()]));

const NUMBERS = {
  stats: {
    counters: ['xp', 'coins', 'lives', 'lap', 'hit.s'],
    ratios: ['rate', 'pace'],
    streaks: ['run', 'spree'],
    levels: ['tier', 'grade'],
    times: ['seen'],
  },
  games: {
    counters: ['plays', 'score', 'level'],
    ratios: ['perPlay'],
    streaks: ['form'],
    levels: ['belt'],
    times: ['played'],
  },
  guilds: {
    counters: ['points', 'raids'],
    ratios: ['perRaid'],
    streaks: ['visits'],
    levels: ['title'],
    times: ['muted'],
  },
};

function drawNumbers(random, names, isPlain) {
  const counters = names.counters.slice(0, random.whole(2, names.counters.length));
  const values = {
    ...each(counters, () => drawCounter(random, isPlain)),
    ...each(names.ratios, () => drawRatio(random, counters, isPlain)),
  };
  if (isPlain) return values;
  const some = (list, probability) => list.filter(() => random.chance(probability));
  Object.assign(values, defined(each(some(names.streaks, 0.8), () => drawStreak(random, values))));
  for (const name of some(names.levels, 0.7)) values[name] = drawLevels(random, values);
  // In any order, so that a level may come before what it is of.
  return Object.fromEntries(
    random.shuffled(Object.entries({ ...values, ...each(some(names.times, 0.5), () => drawTimeCounter(random)) })),
  );
}

function drawGroups(random, isPlain) {
  const history = () => random.maybe(0.3, () => true);
  const described = (names, options = () => ({})) =>
    random.chance(0.3) ? names : each(names, () => defined({ ...forPeople(random), ...options() }));
  const groups = {
    stats: { counters: drawNumbers(random, NUMBERS.stats, isPlain) },
    games: {
      activities: described(['pin.ball', 'maze', 'v1@beta'].slice(0, random.whole(2, 3))),
      properties: { ...drawNumbers(random, NUMBERS.games, isPlain), won: drawFlagProperty(random) },
    },
    guilds: {
      activities: 'open',
      properties: { ...drawNumbers(random, NUMBERS.guilds, isPlain), joined: drawFlagProperty(random) },
    },
    style: {
      flags: described(['red', 'blue', 'green', 'bold', 'wide'], () => ({ history: history() })),
      presets: { alert: ['red', 'bold'], loud: ['bold', 'wide'] },
      exclusive: { colour: ['red', 'blue', 'green'], ...(random.chance(0.3) && { shape: ['bold', 'green'] }) },
      history: history(),
    },
    items: { flags: 'open', history: history() },
    badges: { flags: { banned: {} }, history: history() },
  };
  return Object.fromEntries(
    Object.entries(groups).map(([name, group]) => [name, defined({ ...group, ...forPeople(random) })]),
  );
}

export function drawSchema(random, types) {
  // Some books stay in format 1.
  const isPlain = random.chance(0.12);
  return defined({
    timeZone: random.pick(ZONES),
    version: random.maybe(0.5, () => random.whole(0, 3)),
    records: each(types, () => withUnlocks(random, drawGroups(random, isPlain), isPlain)),
  });
}
