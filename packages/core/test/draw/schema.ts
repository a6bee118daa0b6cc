// Every schema has the same groups, and draws its options afresh. No name is used twice, so a rename can go by the word.
import { Layout } from '../naive/layout.js';
import { defined, drawCounter, drawFlagProperty, drawRatio, forPeople } from './counters.js';
import { drawFilter, drawGoal } from './filters.js';
import { Paths } from './paths.js';

const ZONES = [undefined, 'Europe/Rome', 'America/St_Johns', 'Pacific/Kiritimati'];

const each = (names, draw) => Object.fromEntries(names.map((name) => [name, draw()]));

function drawNumbers(random, names, ratios) {
  const counters = names.slice(0, random.whole(2, names.length));
  return { ...each(counters, () => drawCounter(random)), ...each(ratios, () => drawRatio(random, counters)) };
}

function drawGroups(random) {
  const history = () => random.maybe(0.3, () => true);
  const described = (names, options = () => ({})) =>
    random.chance(0.3) ? names : each(names, () => defined({ ...forPeople(random), ...options() }));
  const groups = {
    stats: { counters: drawNumbers(random, ['xp', 'coins', 'lives', 'lap', 'hit.s'], ['rate', 'pace']) },
    games: {
      activities: described(['pin.ball', 'maze', 'v1@beta'].slice(0, random.whole(2, 3))),
      properties: { ...drawNumbers(random, ['plays', 'score', 'level'], ['perPlay']), won: drawFlagProperty(random) },
    },
    guilds: {
      activities: 'open',
      properties: { ...drawNumbers(random, ['points', 'raids'], ['perRaid']), joined: drawFlagProperty(random) },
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

function addUnlocks(random, groups) {
  const { flags } = groups.badges;
  const drawUnlock = () => {
    const paths = new Paths(random, new Layout({ records: { drawn: groups } }, 'drawn'), { without: 'badges' });
    const filter = random.chance(0.5) ? drawGoal(random, paths) : drawFilter(random, paths);
    const earlier = `badges.${random.pick(Object.keys(flags))}`;
    return random.chance(0.4) ? { ...filter, [random.pick(['all', 'any', 'none'])]: [earlier] } : filter;
  };
  for (const name of ['bronze', 'silver', 'gold'])
    flags[name] = defined({ unlock: drawUnlock(), history: random.maybe(0.3, () => true) });
  // The manual gives no order to unlocks that count each other, so these ask only for what more badges cannot undo.
  flags.collector = { unlock: { atLeast: { 'badges.*': random.whole(2, 3) } } };
  flags.legend = { unlock: { ...drawUnlock(), all: ['badges.collector'] } };
  return { ...groups, badges: { ...groups.badges, flags: Object.fromEntries(random.shuffled(Object.entries(flags))) } };
}

export const drawSchema = (random, types) =>
  defined({
    timeZone: random.pick(ZONES),
    version: random.maybe(0.5, () => random.whole(0, 3)),
    records: each(types, () => addUnlocks(random, drawGroups(random))),
  });
