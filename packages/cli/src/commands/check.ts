import { counted } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import { defineCommand } from '../session/command.js';
import { openBook } from '../session/open-book.js';

export default defineCommand({
  takes: {},
  details: 'Exits with 1 if there is any.',
  examples: ['statbook check --db game.db'],

  async run(_given, session) {
    const report = await (await openBook(session)).check();
    const size = `${counted(report.subjects, 'subject')} and ${counted(report.values, 'value')}`;
    session.print(report, ({ paint }) => [
      `The book is ${report.ok ? paint.green('sound') : paint.red('damaged')}: ${size}.`,
      ...report.problems.map((problem) => `- ${safe(problem)}`),
    ]);
    session.hasFailed = !report.ok;
  },
});
