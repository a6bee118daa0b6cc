// One of several writers. On the word from its parent it adds for a while, then says how many times.
import { once } from 'node:events';
import { open } from '../dist/lib/index.mjs';

const book = await open(process.argv[2]);
const players = book.records('player');
process.send('ready');
const [{ ms, inFlight, subjects, counters }] = await once(process, 'message');

const pick = (count) => Math.floor(Math.random() * count);
const end = performance.now() + ms;
let adds = 0;

async function keepAdding() {
  for (; performance.now() < end; adds++) await players.add(`player${pick(subjects)}`, `stats.c${pick(counters)}`, 1);
}

await Promise.all(Array.from({ length: inFlight }, keepAdding));
await book.close();
process.send(adds, () => process.disconnect());
