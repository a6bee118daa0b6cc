import { show } from '@statbook/core/internal/validation';
import { ID, PAGE_ROWS, TYPE, whole } from '../input/common.js';
import { table } from '../output/table.js';
import { formatTime } from '../output/time.js';
import { shownAt } from '../output/time-value.js';
import { defineCommand, optional } from '../session/command.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: {
    type: TYPE,
    id: ID,
    path: optional('--path <path>', 'only this value, activity or group', { completes: 'path' }),
    limit: whole('--limit <n>', `how many changes (default: ${PAGE_ROWS})`),
    after: optional('--after <cursor>', 'the changes older than the one that has this cursor'),
  },
  details:
    'Newest first. A book keeps the changes of fields with "history", of updates with a reason, ' +
    'and of every edit of one subject in the CLI or the dashboard.',
  examples: ['statbook history player p1', 'statbook history player p1 --path stats.coins --limit 5'],

  async run({ type, id, path, limit = PAGE_ROWS, after }, session) {
    const { records, recordType } = await openType(session, type);
    const entries = await records.history(id, { path, limit, after });
    const { timeZone } = recordType.calendar;
    const columns = [`time (${timeZone})`, 'path', 'before', 'after', 'source', { title: 'reason', isProse: true }];
    session.print(entries, (screen) =>
      table(
        screen,
        columns,
        entries.map(({ at, path, before, after, source, reason }) => {
          const values = [before, after].map((value) => shownAt(screen, recordType, path, value));
          return [formatTime(at, timeZone, screen), path, ...values, source, reason];
        }),
      ),
    );
    if (entries.length === 0) session.note(`No change of ${show(id)} has been kept.`);
    else if (entries.length === limit) session.note(`For older changes, pass --after ${entries.at(-1)?.cursor}`);
  },
});
