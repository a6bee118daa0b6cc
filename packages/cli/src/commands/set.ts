import { editCommand } from '../actions/edit.js';

export default editCommand('set', {
  details:
    'A flag takes true or false; yes/no, on/off and 1/0 say the same. ' +
    'A time takes ISO 8601, Unix milliseconds, now, or now+10m and now-1d in s, m, h or d.',
  examples: [
    'statbook set player p1 badges.banned=true --reason "score tampering"',
    'statbook set player p1 stats.xp=0 --force',
    'statbook set player p1 stats.mutedUntil=now+10m',
    'statbook set player p1 --label Maze_Otter',
  ],
});
