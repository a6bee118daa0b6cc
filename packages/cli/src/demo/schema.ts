import type { Schema } from '@statbook/core';

const atLeast = (path: string, limit: number): { atLeast: Record<string, number> } => ({ atLeast: { [path]: limit } });

/** Each level takes 100 XP more than the one before. */
const LEVELS = Array.from({ length: 24 }, (_, index) => 50 * (index + 1) * (index + 2));

export const ARCADE: Schema = {
  records: {
    player: {
      stats: {
        label: 'Stats',
        description: 'Generated sample data: no player here is a real person.',
        counters: {
          xp: { label: 'XP', ranked: true, periods: ['day', 'week'] },
          level: { label: 'Level', levels: { of: 'xp', thresholds: LEVELS }, initial: 1 },
          coins: { label: 'Coins', min: 0, history: true },
          played: { label: 'Rounds played', periods: ['hour', 'day'], keep: { hour: 48 } },
          wins: { label: 'Wins' },
          winRate: { label: 'Win rate', ratio: ['wins', 'played'], decimals: 3 },
          streak: { label: 'Daily streak', streak: { of: 'played', every: 'day' }, ranked: true },
          bestStreak: { label: 'Best streak', streak: { of: 'played', every: 'day', best: true } },
          spins: { label: 'Wheel spins', description: 'One free spin an hour.', cooldown: '1h' },
          lastPlayed: { label: 'Last played', type: 'time', rule: 'max' },
        },
      },
      games: {
        label: 'Games',
        activities: {
          pinball: { label: 'Pinball' },
          wordSearch: { label: 'Word search' },
          maze: { label: 'Maze' },
          memory: { label: 'Memory' },
        },
        properties: {
          stage: { label: 'Stage', rule: 'last' },
          highScore: { label: 'High score', rule: 'max', ranked: true, periods: ['week'] },
          playCount: { label: 'Play count' },
          mastered: { label: 'Mastered', type: 'flag', unlock: atLeast('stage', 10) },
        },
      },
      badges: {
        label: 'Achievements',
        history: true,
        flags: {
          firstWin: { label: 'First win', description: 'Win a round.', unlock: atLeast('stats.wins', 1) },
          veteran: { label: 'Veteran', description: 'Win 25 rounds.', unlock: atLeast('stats.wins', 25) },
          regular: { label: 'Regular', description: 'Play 5 days running.', unlock: atLeast('stats.bestStreak', 5) },
          onARoll: {
            label: 'On a roll',
            description: 'Earn 1,500 XP in 7 days.',
            unlock: atLeast('stats.xp@7days', 1500),
          },
          explorer: {
            label: 'Explorer',
            description: 'Play all four games.',
            unlock: {
              all: ['pinball', 'wordSearch', 'maze', 'memory'].map((game) => `games.${game}.playCount`),
            },
          },
          multiball: {
            label: 'Multiball',
            description: 'Score 100,000 at pinball.',
            unlock: atLeast('games.pinball.highScore', 100_000),
          },
          wordsmith: {
            label: 'Wordsmith',
            description: 'Reach stage 8 of word search.',
            unlock: atLeast('games.wordSearch.stage', 8),
          },
          pathfinder: {
            label: 'Pathfinder',
            description: 'Reach stage 10 of the maze.',
            unlock: atLeast('games.maze.stage', 10),
          },
          totalRecall: {
            label: 'Total recall',
            description: 'Score 2,500 at memory.',
            unlock: atLeast('games.memory.highScore', 2500),
          },
          legend: {
            label: 'Legend',
            description: 'Earn Veteran, Regular, Explorer and Multiball.',
            unlock: { all: ['badges.veteran', 'badges.regular', 'badges.explorer', 'badges.multiball'] },
          },
        },
      },
      account: {
        label: 'Account',
        flags: {
          free: { label: 'Free' },
          plus: { label: 'Plus' },
          verified: { label: 'Verified' },
          banned: { label: 'Banned', history: true },
        },
        exclusive: { plan: ['free', 'plus'] },
      },
    },
  },
};
