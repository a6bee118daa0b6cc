import { sandbox } from './cli.js';

export const SCHEMA = {
  records: {
    player: {
      stats: {
        counters: {
          xp: { ranked: true, periods: ['day', 'week'] },
          coins: { min: 0 },
          credit: { decimals: 2, unit: '€' },
          heat: { type: 'float' },
          seed: { once: true },
        },
      },
      badges: {
        flags: { veteran: { unlock: { atLeast: { 'stats.coins': 1000 } } }, banned: {}, red: {}, blue: {} },
        exclusive: { team: ['red', 'blue'] },
      },
      games: { activities: ['pinball', 'maze'], properties: { highScore: { rule: 'max' }, playCount: {} } },
      items: { activities: 'open', properties: { owned: {} } },
    },
  },
};

/** A sandbox whose book has the schema above, and players with these coins. */
export async function arcade(coins: Record<string, number> = {}) {
  const box = sandbox();
  await box.init(SCHEMA);
  for (const [id, amount] of Object.entries(coins)) await box.json(['add', 'player', id, `stats.coins=${amount}`]);
  return box;
}
