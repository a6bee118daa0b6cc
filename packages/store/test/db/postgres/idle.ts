// A program that uses a book and never closes it.
import { open } from '@statbook/store';

const book = await open(process.argv[2] ?? '', { schema: { records: { player: { stats: { counters: ['xp'] } } } } });
const players = book.records('player');
await players.add('a', 'stats.xp', 7);
console.log(await players.get('a', 'stats.xp'), await players.count(), (await players.history('a')).length);
