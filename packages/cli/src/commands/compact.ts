import { modelOf } from '@statbook/store/internal';
import { YES } from '../input/common.js';
import { counted, formatBytes } from '../output/format.js';
import { defineCommand, optional } from '../session/command.js';
import { openBook } from '../session/open-book.js';

export default defineCommand({
  takes: {
    historyBefore: optional('--history-before <time>', 'drop the history from before this time, in ISO 8601'),
    yes: YES,
  },
  details:
    'It also erases what is left of deleted subjects. Programs may go on using the book: their writes wait, and their watchers are told of a gap.',
  examples: ['statbook compact', 'statbook compact --history-before 2026-01-01 --yes'],

  async run({ historyBefore, yes }, session) {
    const book = await openBook(session);
    if (historyBefore !== undefined) {
      const time = new Date((await modelOf(book)).calendar.readTime(historyBefore));
      await session.confirm(`drop all history from before ${time.toISOString()}`, yes);
    }
    const report = await book.compact({ historyBefore });
    const sizes = `The book took up ${formatBytes(report.bytesBefore)}, and now takes up ${formatBytes(report.bytesAfter)}.`;
    const dropped = `Dropped ${counted(report.historyDropped, 'entry', 'entries')} of history.`;
    session.print(report, () => (historyBefore === undefined ? [sizes] : [dropped, sizes]));
  },
});
