// Level, high score and play count over four games. A match is counted in memory and committed at its end.
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type ActivityName, defineSchema, matrix, open } from 'statbook';
import { load, save } from 'statbook/files';

const games = matrix({
  activities: ['pinball', 'wordSearch', 'maze', 'memory'],
  properties: { level: { rule: 'last' }, highScore: { rule: 'max', ranked: true }, playCount: {} },
});
const schema = defineSchema({ records: { player: { games } } });

const book = await open(':memory:', { schema });
const players = book.records('player');

async function playMatch(id: string, game: ActivityName<typeof games>, pointsByLevel: number[]): Promise<void> {
  const record = await players.checkout(id);
  record.add(`games.${game}.playCount`, 1);

  // These calls are synchronous and touch no database, so they suit a game loop.
  let score = 0;
  for (const [index, points] of pointsByLevel.entries()) {
    score += points;
    record.submit(`games.${game}.level`, index + 1);
    record.submit(`games.${game}.highScore`, score);
  }

  await players.commit(record);
}

await playMatch('ace', 'maze', [1200, 3400, 4500]);
await playMatch('ace', 'maze', [800]);
await playMatch('ace', 'pinball', [5000, 250]);
await playMatch('bolt', 'maze', [2000, 2100]);
await playMatch('bolt', 'memory', [300]);

console.log('ace in the maze:', await players.get('ace', 'games.maze.*'));
console.log('ace in a game never played:', await players.get('ace', 'games.wordSearch.*'));
console.log('ace has played', await players.get('ace', 'games.*.playCount'), 'matches');

const folder = await mkdtemp(join(tmpdir(), 'arcade-'));
const file = join(folder, 'arcade.xml');
console.log('Saved as XML:', await save(book, file));
await book.close();

const loaded = await open(':memory:', { schema });
await load(loaded, file);
console.log('Maze high scores, loaded again:');
for (const { rank, id, value } of await loaded.records('player').top('games.maze.highScore')) {
  console.log(`  ${rank}. ${id} ${value}`);
}

await loaded.close();
await rm(folder, { recursive: true });
