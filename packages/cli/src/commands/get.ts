import { ID, TYPE } from '../input/common.js';
import { defineCommand, optional } from '../session/command.js';
import { openType } from '../session/open-book.js';
import { pathView, recordView } from '../views/record.js';

export default defineCommand({
  takes: {
    type: TYPE,
    id: ID,
    path: optional('[path]', 'a value, an activity or a group (default: the whole record)', { completes: 'path' }),
  },
  details: 'A subject that was never written reads as zeros, and reading does not create it.',
  examples: [
    'statbook get player p1',
    'statbook get player p1 stats.xp@week',
    'statbook get player p1 stats.xp@2026-03-15..2026-04-14',
    "statbook get player p1 'games.maze.*'",
  ],

  async run({ type, id, path }, session) {
    const { records, recordType } = await openType(session, type);
    if (path === undefined) {
      const record = await records.get(id);
      session.print(record, (screen) => recordView(screen, recordType, record));
    } else {
      const value = await records.get(id, path);
      session.print(value, (screen) => pathView(screen, recordType, path, value));
    }
  },
});
