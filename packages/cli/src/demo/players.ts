import type { Random } from './random.js';

/** Each game with the score of an ordinary first round, and the step that its scores go up in. */
export const GAMES = {
  pinball: { score: 26_000, step: 10 },
  wordSearch: { score: 1800, step: 5 },
  maze: { score: 4200, step: 1 },
  memory: { score: 750, step: 1 },
};
export type Game = keyof typeof GAMES;

/** Each as often as it is someone's favourite. */
export const POPULAR: readonly Game[] = [
  'pinball',
  'pinball',
  'pinball',
  'maze',
  'maze',
  'wordSearch',
  'wordSearch',
  'memory',
];

const FIRST_WORDS =
  'amber brisk cosmic dizzy electric frosty fuzzy golden hyper jolly lucky lunar mellow misty neon nimble pixel plucky quiet rapid retro rusty sleepy sly solar sonic tiny turbo velvet wild'.split(
    ' ',
  );
const SECOND_WORDS =
  'badger biscuit bumper cactus comet falcon ferret flipper gecko goblin heron joystick koala lantern lynx mango marble moth noodle otter panda pebble quokka raven robot rocket sprite toucan walrus yeti'.split(
    ' ',
  );

/** What the simulation knows of a player. The book holds only what their play did. */
export interface Player {
  readonly id: string;
  readonly handle: string;
  /** Days after the arcade opened. */
  readonly joined: number;
  readonly skill: number;
  /** The chance of a visit on a day soon after joining. */
  readonly keenness: number;
  /** The days in which that chance falls to about a third. */
  readonly loyalty: number;
  readonly favourite: Game;
  readonly wins: Record<Game, number>;
  visits: number;
  isBanned: boolean;
}

const capital = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

function handleOf(random: Random): string {
  const [first, second] = [random.pick(FIRST_WORDS), random.pick(SECOND_WORDS)];
  const name = random.pick([capital(first) + capital(second), `${first}_${second}`, first + second]);
  return random.chance(0.4) ? `${name}${random.between(2, 99)}` : name;
}

/** Players in the order of joining, in a stream that slowly grows. */
export function makePlayers(random: Random, count: number, days: number): Player[] {
  const handles = new Set<string>();
  while (handles.size < count) handles.add(handleOf(random));
  return Array.from(handles, (handle, index) => {
    const skill = random.logNormal(0.3);
    return {
      id: `p${index + 1}`,
      handle,
      joined: Math.floor(days * (index / count) ** 0.9),
      skill,
      keenness: Math.min(0.9, 0.24 * skill * random.logNormal(0.7)),
      loyalty: 22 * skill * random.logNormal(0.9),
      favourite: random.pick(POPULAR),
      wins: { pinball: 0, wordSearch: 0, maze: 0, memory: 0 },
      visits: 0,
      isBanned: false,
    };
  });
}
