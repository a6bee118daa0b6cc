import { notePage } from '../actions/page-note.js';
import { printSubjects } from '../actions/print-subjects.js';
import { PAGE_ROWS, TYPE, whole, WITH } from '../input/common.js';
import { FILTERS, readFilter } from '../input/filter.js';
import { defineCommand, optional, repeated } from '../session/command.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: {
    type: TYPE,
    paths: WITH,
    limit: whole('--limit <n>', `how many rows (default: ${PAGE_ROWS})`),
    after: optional('--after <id>', 'the rows that follow this id', { completes: 'id' }),
    among: repeated('--among <id>', 'list only these subjects (repeats)', { completes: 'id' }),
    ...FILTERS,
  },
  details: 'Rows are in the order of their ids, and all of one moment. To sort by a value, use "top" with --with.',
  examples: [
    'statbook list player --with stats.xp --with stats.xp@week --none badges.banned',
    "statbook list player --among p1 --among p2 --with 'games.maze.*'",
  ],

  async run(given, session) {
    const { type, paths, limit = PAGE_ROWS, after } = given;
    const { records, recordType } = await openType(session, type);
    const among = given.among.length > 0 ? given.among : undefined;
    const rows = await records.list({ where: readFilter(recordType, given), among, with: paths, limit, after });
    printSubjects(session, recordType, rows, { paths });
    const ids = rows.map(({ id }) => id);
    notePage(session, ids, { limit, after });
  },
});
