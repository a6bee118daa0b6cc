import { open } from '../dist/lib/index.mjs';
import { seededRandom, subjectId } from './workload.js';

const UPDATES_AT_ONCE = 5000;
const HIGHEST_SCORE = 5_000_000;

export const bigSchema = {
  records: {
    player: { stats: { counters: { score: { ranked: true }, coins: {} } }, badges: { flags: ['a', 'b', 'c'] } },
  },
} as const;

export interface Player {
  readonly id: string;
  readonly score: number;
  readonly flags: readonly [a: boolean, b: boolean, c: boolean];
}

/** Generated players, a slice at a time. Nearly all scores differ, which is the hard case for a rank. */
export function* playersOf(count: number): Generator<Player[]> {
  const random = seededRandom(count);
  for (let start = 0; start < count; start += UPDATES_AT_ONCE) {
    yield Array.from({ length: Math.min(UPDATES_AT_ONCE, count - start) }, (_, index) => ({
      id: subjectId(start + index),
      score: Math.floor(random() * HIGHEST_SCORE),
      flags: [random() < 0.5, random() < 0.3, random() < 0.1],
    }));
  }
}

export function randomIds(count: number): string[] {
  const random = seededRandom(7);
  return Array.from({ length: 200_000 }, () => subjectId(Math.floor(random() * count)));
}

export async function writeBigBook(path: string, count: number): Promise<void> {
  const book = await open(path, { schema: bigSchema });
  for (const players of playersOf(count)) {
    await book.apply(
      players.map(({ id, score, flags }) => ({
        type: 'player',
        id,
        add: { 'stats.score': score, 'stats.coins': 0 },
        set: Object.fromEntries(
          ['a', 'b', 'c'].filter((_, index) => flags[index]).map((flag) => [`badges.${flag}`, true]),
        ),
      })),
    );
  }
  await book.close();
}
