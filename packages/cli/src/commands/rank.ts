import { show } from '@statbook/core/internal/validation';
import { ID, PATH, TYPE } from '../input/common.js';
import { RANKING, readRanking } from '../input/ranking.js';
import { table } from '../output/table.js';
import { shownAt } from '../output/time-value.js';
import { defineCommand } from '../session/command.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: { type: TYPE, id: ID, path: PATH, ...RANKING },
  examples: ['statbook rank player p1 stats.xp', 'statbook rank player p1 stats.xp --among p1 --among p2'],

  async run(given, session) {
    const { type, id, path } = given;
    const { records, recordType } = await openType(session, type);
    const standing = await records.rank(id, path, readRanking(recordType, given));
    const rows =
      standing === null
        ? []
        : [[standing.rank, standing.of, shownAt(session.screen, recordType, path, standing.value)]];
    session.print(standing, (screen) => table(screen, ['rank', 'of', path], rows));
    if (standing === null) session.note(`${show(id)} is not on this board.`);
  },
});
