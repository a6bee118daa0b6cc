// XP for chatting, once a minute, with a level and a role in each guild, a daily streak, and boards.
// To go live, call `onMessage` from your Discord library's message event and send what it gives.
import { defineSchema, matrix, open, StatbookError } from 'statbook';

const PAGE_ROWS = 2;

const guilds = matrix({
  activities: 'open',
  properties: {
    xp: { cooldown: '60s', periods: ['day'], ranked: true },
    level: { levels: { of: 'xp', thresholds: [30, 60, 120] } },
    streak: { streak: { of: 'xp', every: 'day' } },
    regular: { type: 'flag', unlock: { atLeast: { level: 2 } } },
  },
});

// A real bot leaves out `now`.
let now = new Date();
const book = await open(':memory:', { schema: defineSchema({ records: { member: { guilds } } }), now: () => now });
const members = book.records('member');

async function onMessage(author: string, guild: string): Promise<string[]> {
  try {
    const { changes } = await members.update(author, { add: { [`guilds.${guild}.xp`]: 20 } });
    return changes.flatMap(({ path, after }) => {
      if (path.endsWith('.level')) return `${author} reached level ${after} in ${guild}!`;
      if (path.endsWith('.streak') && after !== 1) return `${author} is on a ${after}-day streak in ${guild}.`;
      return path.endsWith('.regular') ? `${author} is now a regular of ${guild}.` : [];
    });
  } catch (error) {
    // The author is still in the cooldown.
    if (error instanceof StatbookError && error.retryAt) return [];
    throw error;
  }
}

/** One call gives a page of the board, with each member's level. */
async function onBoardCommand(guild: string, page: number): Promise<string[]> {
  const level = `guilds.${guild}.level` as const;
  const rows = await members.top(`guilds.${guild}.xp`, {
    offset: (page - 1) * PAGE_ROWS,
    limit: PAGE_ROWS,
    with: [level],
  });
  return rows.map(({ rank, id, value, values }) => `${rank}. ${id}: level ${values[level]}, ${value} XP`);
}

for (const [sentAt, author, guild] of [
  ['2026-03-01T12:00:00Z', 'ace', 'chess'],
  ['2026-03-01T12:00:20Z', 'ace', 'chess'], // Within the cooldown.
  ['2026-03-01T12:05:00Z', 'ace', 'chess'],
  ['2026-03-02T09:00:00Z', 'ace', 'chess'],
  ['2026-03-08T08:00:00Z', 'bolt', 'chess'],
  ['2026-03-08T08:00:10Z', 'bolt', 'jazz'], // Each guild has its own.
  ['2026-03-08T08:01:00Z', 'cleo', 'chess'],
  ['2026-03-08T08:02:00Z', 'dart', 'chess'],
  ['2026-03-08T08:03:00Z', 'dart', 'chess'],
] as const) {
  now = new Date(sentAt);
  for (const reply of await onMessage(author, guild)) console.log(reply);
}

for (const page of [1, 2]) console.log([`chess, page ${page}`, ...(await onBoardCommand('chess', page))].join('\n  '));
for (const path of ['guilds.chess.xp@7days', 'guilds.*.xp@7days'] as const)
  console.log(`${path}:`, (await members.top(path)).map(({ rank, id, value }) => `${rank}. ${id} ${value}`).join(', '));
await book.close();
