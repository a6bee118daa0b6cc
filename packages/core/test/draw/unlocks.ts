import { Layout } from '../naive/layout.js';
import { defined, drawFlagProperty } from './counters.js';
import { drawFilter, drawGoal } from './filters.js';
import { Paths } from './paths.js';

const pathsOf = (random, groups, options) =>
  new Paths(random, new Layout({ records: { drawn: groups } }, 'drawn'), options);

/** A matrix flag with an unlock. It is drawn in the paths of one activity, which are then cut down to bare names. */
function drawRole(random, groups, prefix) {
  const paths = pathsOf(random, groups, { isAllowed: ({ kind, path }) => kind === 'value' && path.startsWith(prefix) });
  // A bare name is always that of one value.
  paths.several = paths.flag;
  const filter = random.chance(0.6) ? drawGoal(random, paths) : drawFilter(random, paths);
  return { ...drawFlagProperty(random), unlock: JSON.parse(JSON.stringify(filter).replaceAll(prefix, '')) };
}

function addRoles(random, groups) {
  if (random.chance(0.6)) groups.games.properties.master = drawRole(random, groups, 'games.maze.');
  for (const name of ['regular', 'officer'])
    if (random.chance(0.6)) groups.guilds.properties[name] = drawRole(random, groups, 'guilds.north.');
}

export function withUnlocks(random, groups, isPlain) {
  if (!isPlain) addRoles(random, groups);
  const { flags } = groups.badges;
  const drawUnlock = () => {
    const paths = pathsOf(random, groups, { isPlain, isAllowed: ({ group }) => group.name !== 'badges' });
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
