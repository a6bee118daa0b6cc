import { notePage } from '../actions/page-note.js';
import { PAGE_ROWS, TYPE, whole } from '../input/common.js';
import { FILTERS, readFilter } from '../input/filter.js';
import { safe } from '../output/safe-text.js';
import { defineCommand, optional } from '../session/command.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: {
    type: TYPE,
    limit: whole('--limit <n>', `how many ids (default: ${PAGE_ROWS})`),
    after: optional('--after <id>', 'the ids that follow this one', { completes: 'id' }),
    ...FILTERS,
  },
  examples: [
    'statbook find player --all badges.veteran --at-least stats.xp=1000',
    'statbook find player --at-most stats.lastSeen=now-30d',
  ],

  async run(given, session) {
    const { type, limit = PAGE_ROWS, after } = given;
    const { records, recordType } = await openType(session, type);
    const ids = await records.find(readFilter(recordType, given), { limit, after });
    session.print(ids, () => ids.map(safe));
    notePage(session, ids, { limit, after });
  },
});
