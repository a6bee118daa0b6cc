import { editCommand } from '../actions/edit.js';

export default editCommand('add', {
  details: 'An amount may be negative. Filters guard the update: if one is false, it is refused and costs nothing.',
  examples: [
    'statbook add player p1 stats.xp=25 games.maze.playCount=1',
    'statbook add player p1 stats.coins=-30 --none badges.banned --key order-17',
    'statbook add player --everyone stats.coins=100 --at-least stats.xp=500',
  ],
});
