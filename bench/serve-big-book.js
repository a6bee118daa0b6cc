// A plain process that serves every subject of a large book, then prints its peak memory in bytes.
import { open } from '../dist/lib/index.mjs';

const IN_FLIGHT = 100;
const [path, count] = [process.argv[2], Number(process.argv[3])];

const book = await open(path);
const players = book.records('player');
let next = 0;

async function serve() {
  while (next < count) {
    const index = next++;
    const id = `player${index}`;
    await players.add(id, 'stats.coins', 1);
    await players.get(id);
    if (index % 10 === 0) await Promise.all([players.add(id, 'stats.score', 1), players.rank(id, 'stats.score')]);
    if (index % 1000 === 0) await players.top('stats.score');
  }
}

await Promise.all(Array.from({ length: IN_FLIGHT }, serve));
await book.close();
console.log(process.resourceUsage().maxRSS * 1024);
