import type { Group, RecordType } from '@statbook/core/internal/model';
import { histogram, report } from '@statbook/store/internal';
import { TYPE } from '../input/common.js';
import { FILTERS, readFilter } from '../input/filter.js';
import { defineCommand, optional } from '../session/command.js';
import { openType } from '../session/open-book.js';
import { overviewView, type PathSummary, summaryView } from '../views/summary.js';

const BINS = 10;

function namesIn({ kind, fields, members }: Group): string[] {
  if (kind === 'flags') return members === undefined ? ['*'] : [...members.declared.keys()];
  return Array.from(fields.declared.keys(), (name) => (kind === 'matrix' ? `*.${name}` : name));
}

/** Every counter and declared flag, and the roll-up of every matrix property. */
function overviewPaths(recordType: RecordType): string[] {
  return [...recordType.groups.declared.values()].flatMap((group) =>
    namesIn(group).map((name) => `${group.name}.${name}`),
  );
}

export default defineCommand({
  takes: {
    type: TYPE,
    path: optional('[path]', 'a number or a flag (default: each in turn)', { completes: 'path' }),
    ...FILTERS,
  },
  details:
    'A number is summed up over the subjects that have written it, and a flag over all subjects. A time has no sum.',
  examples: ['statbook summary player', 'statbook summary player games.maze.highScore --none badges.banned'],

  async run(given, session) {
    const { type, path } = given;
    const { book, records, recordType } = await openType(session, type);
    const where = readFilter(recordType, given);
    if (path === undefined) {
      const summaries: PathSummary[] = [];
      for (const each of overviewPaths(recordType)) summaries.push([each, await records.summary(each, { where })]);
      session.print(Object.fromEntries(summaries), (screen) => overviewView(screen, recordType, summaries));
      return;
    }
    const summary = await records.summary(path, { where });
    const isDrawn = session.screen.isTerminal && !session.json && 'sum' in summary && summary.min !== summary.max;
    const bins = isDrawn ? await report(book, type, histogram, path, { where, bins: BINS }) : [];
    session.print(summary, (screen) => summaryView(screen, recordType, [path, summary], bins));
  },
});
