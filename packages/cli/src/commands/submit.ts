import { editCommand } from '../actions/edit.js';

export default editCommand('submit', {
  details: 'The rule is sum, max, min or last. The first value submitted is always taken.',
  examples: [
    'statbook submit player p1 games.maze.highScore=9100',
    'statbook submit player p1 games.maze.highScore=8400 --at 2026-12-20T18:30Z',
    'statbook submit player p1 stats.lastSeen=now',
  ],
});
