import { editCommand } from '../actions/edit.js';

export default editCommand('reset', {
  details:
    'An unwritten value reads as its initial, and is on no leaderboard. Periods stay, unless the path ends in @*.',
  examples: [
    "statbook reset player p1 'games.maze.*'",
    "statbook reset player p1 'stats@*' 'guilds.g2.*@*'",
    "statbook reset player --everyone 'stats.xp@*' --dry-run",
  ],
});
