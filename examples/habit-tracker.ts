// Habits that a user names, each with a daily goal, a streak, a best streak and a badge. Days begin in the user's zone.
import { defineSchema, matrix, open } from 'statbook';

const habits = matrix({
  activities: 'open',
  properties: {
    minutes: { periods: ['day'], keep: { day: 30 } },
    streak: { streak: { of: 'minutes', every: 'day', atLeast: 10 } },
    best: { streak: { of: 'minutes', every: 'day', atLeast: 10, best: true } },
    lastDone: { type: 'time', rule: 'max' },
    fiveInARow: { type: 'flag', unlock: { atLeast: { streak: 5 } } },
  },
});
const schema = defineSchema({ timeZone: 'America/New_York', records: { user: { habits } } });

// A real app leaves out `now`.
let now = new Date('2026-03-10T21:00-04:00');
const book = await open(':memory:', { schema, now: () => now });
const users = book.records('user');

async function log(habit: string, minutes: number, at: string): Promise<void> {
  await users.update('me', {
    add: { [`habits.${habit}.minutes`]: minutes },
    submit: { [`habits.${habit}.lastDone`]: 'now' },
    at,
  });
}

async function report(title: string): Promise<void> {
  const { streak, best, fiveInARow, lastDone } = await users.get('me', 'habits.reading.*');
  const week = await users.get('me', 'habits.reading.minutes@7days');
  console.log(`${title}\n  streak ${streak}, best ${best}, badge ${fiveInARow}, ${week} minutes in 7 days`);
  console.log(`  last done ${new Date(lastDone).toISOString()}`);
}

// The clocks went forward on the 8th.
for (const day of ['06', '07', '09', '10']) await log('reading', 20, `2026-03-${day}T20:30`);
await log('reading', 5, '2026-03-08T23:50');
await report('Sunday fell short of the goal:');

await log('reading', 15, '2026-03-08T08:00');
await report('A forgotten Sunday morning is logged late:');

now = new Date('2026-03-12T00:00-04:00');
await report('A whole day has been missed, and nothing ran at midnight:');
await book.close();
