import { show } from '@statbook/core/internal/validation';
import { PATH, TYPE, whole } from '../input/common.js';
import { RANKING, readRanking } from '../input/ranking.js';
import { table } from '../output/table.js';
import { shownAt } from '../output/time-value.js';
import { defineCommand, optional } from '../session/command.js';
import { usageError } from '../session/errors.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: {
    type: TYPE,
    path: PATH,
    limit: whole('--limit <n>', 'how many rows (default: 10)'),
    around: optional('--around <id>', 'the rows on either side of this subject', { completes: 'id' }),
    after: optional('--after <cursor>', 'the rows after the one that has this cursor in --json'),
    ...RANKING,
  },
  details: 'Only subjects that have written the value are ranked. Equal values list by who reached them first.',
  examples: [
    'statbook top player stats.xp@week --limit 20',
    'statbook top player stats.xp@7days',
    'statbook top player stats.xp --around p1 --none badges.banned',
  ],

  async run(given, session) {
    const { type, path, limit, around, after } = given;
    if (around !== undefined && after !== undefined) throw usageError('Give --around or --after, not both.');
    const { records, recordType } = await openType(session, type);
    const options = { ...readRanking(recordType, given), limit };
    const board = await (around === undefined
      ? records.top(path, { ...options, after })
      : records.around(around, path, options));

    const columns = ['rank', 'id', path, { title: 'label', isProse: true }];
    const rows = board.map(({ rank, id, value, label }) => [
      rank,
      id,
      shownAt(session.screen, recordType, path, value),
      label,
    ]);
    const highlight = board.findIndex(({ id }) => id === around);
    session.print(board, (screen) => table(screen, columns, rows, { highlight }));
    if (board.length === 0 && limit !== 0 && after === undefined)
      session.note(`${around === undefined ? 'Nobody is' : `${show(around)} is not`} on this board.`);
  },
});
