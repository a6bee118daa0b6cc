// Random XP for chatting, by guild and overall, with a cooldown, weekly boards and level-up messages.
// To go live, call `onMessage` from your Discord library's message event and send what it gives.
import { type BoardRow, defineSchema, matrix, open, StatbookError } from 'statbook';

const [LEAST_XP, MAX_XP] = [15, 25];
const XP_PER_LEVEL = 30;
const COOLDOWN_MS = 60_000;

const schema = defineSchema({
  records: {
    member: {
      guilds: matrix({
        activities: 'open',
        properties: { xp: { ranked: true, periods: ['week'] }, cooldownEnds: { rule: 'last', initial: 0 } },
      }),
    },
  },
});

const book = await open(':memory:', { schema });
const members = book.records('member');

interface Message {
  id: string;
  guild: string;
  author: string;
  sentAt: Date;
}

const levelAt = (xp: number): number => Math.floor(xp / XP_PER_LEVEL);

// Seeded, so that every run prints the same. A real bot would use Math.random.
let seed = 2026;
const random = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;

async function onMessage({ id, guild, author, sentAt }: Message): Promise<string | undefined> {
  const xp = `guilds.${guild}.xp`;
  const cooldownEnds = `guilds.${guild}.cooldownEnds`;
  const earned = LEAST_XP + Math.floor(random() * (MAX_XP - LEAST_XP + 1));
  try {
    const { changes, replayed } = await members.update(author, {
      if: { atMost: { [cooldownEnds]: sentAt.getTime() } },
      set: { [cooldownEnds]: sentAt.getTime() + COOLDOWN_MS },
      add: { [xp]: earned },
      at: sentAt,
      // A message that is delivered twice earns XP once.
      key: id,
    });
    const total = Number(changes.find(({ path }) => path === xp)?.after);
    const isNewLevel = levelAt(total) > levelAt(total - earned);
    return isNewLevel && !replayed ? `${author} reached level ${levelAt(total)} in ${guild}!` : undefined;
  } catch (error) {
    if (!(error instanceof StatbookError)) throw error;
    // The author is still in the cooldown.
    if (error.code === 'CONDITION_FAILED') return undefined;
    // A second delivery is `replayed` only if it drew the same XP. With another amount, its key is refused.
    if (error.code === 'KEY_REUSED') return undefined;
    throw error;
  }
}

const messages: Message[] = [
  { id: 'm1', guild: 'chess', author: 'ace', sentAt: new Date('2026-03-06T12:00:00Z') },
  { id: 'm2', guild: 'chess', author: 'ace', sentAt: new Date('2026-03-06T12:00:20Z') }, // Within the cooldown.
  { id: 'm3', guild: 'chess', author: 'ace', sentAt: new Date('2026-03-06T12:05:00Z') },
  { id: 'm3', guild: 'chess', author: 'ace', sentAt: new Date('2026-03-06T12:05:00Z') }, // Delivered again.
  { id: 'm4', guild: 'chess', author: 'bolt', sentAt: new Date('2026-03-09T08:00:00Z') }, // A new week.
  { id: 'm5', guild: 'jazz', author: 'bolt', sentAt: new Date('2026-03-09T08:00:10Z') },
  { id: 'm6', guild: 'jazz', author: 'bolt', sentAt: new Date('2026-03-09T09:00:00Z') },
];
for (const message of messages) {
  const reply = await onMessage(message);
  if (reply) console.log(reply);
}

const inOneLine = (rows: BoardRow[]): string => rows.map(({ rank, id, value }) => `${rank}. ${id} ${value}`).join(', ');

// `@week` would be the current week.
console.log('chess, week 10:', inOneLine(await members.top('guilds.chess.xp@2026-W10')));
console.log('chess, week 11:', inOneLine(await members.top('guilds.chess.xp@2026-W11')));
console.log('chess, all time:', inOneLine(await members.top('guilds.chess.xp')));
console.log('every guild, all time:', inOneLine(await members.top('guilds.*.xp')));
await book.close();
