import { TYPE } from '../input/common.js';
import { FILTERS, readFilter } from '../input/filter.js';
import { formatValue } from '../output/format.js';
import { defineCommand } from '../session/command.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: { type: TYPE, ...FILTERS },
  examples: ['statbook count player', 'statbook count player --any badges.veteran --any badges.banned'],

  async run(given, session) {
    const { records, recordType } = await openType(session, given.type);
    const count = await records.count(readFilter(recordType, given));
    session.print(count, (screen) => [formatValue(count, screen)]);
  },
});
