import { StatbookError } from '@statbook/core';
import { load } from '@statbook/store/files';
import { withProgress } from '../files/progress.js';
import { sourceOf } from '../files/streams.js';
import { DRY_RUN, YES } from '../input/common.js';
import { counted } from '../output/format.js';
import { defineCommand, required, toggle } from '../session/command.js';
import { openBook } from '../session/open-book.js';
import type { Session } from '../session/session.js';

async function countSubjects(session: Session): Promise<number> {
  try {
    const book = await openBook(session);
    const counts = Object.keys((await book.schema()).records).map((type) => book.records(type).count());
    return (await Promise.all(counts)).reduce((sum, count) => sum + count, 0);
  } catch (error) {
    if (error instanceof StatbookError && error.code === 'NOT_FOUND') return 0;
    throw error;
  }
}

export default defineCommand({
  takes: {
    file: required('<file>', 'what save wrote, or - for standard input'),
    replace: toggle('--replace', 'erase what the book holds first'),
    dryRun: DRY_RUN,
    yes: YES,
  },
  details: 'It makes the book if there is none. A book that has subjects needs --replace.',
  examples: ['statbook load game.json --db copy.db', 'statbook load game.xml --replace'],

  async run({ file, replace, dryRun, yes }, session) {
    const held = replace && !dryRun && !yes ? await countSubjects(session) : 0;
    if (held > 0)
      await session.confirm(`erase the ${counted(held, 'subject')} that the book holds, history included`, yes);
    const report = await withProgress(session, (work) =>
      load(session.target, sourceOf(file, session), { replace, dryRun, ...work }),
    );
    const loaded = `${counted(report.subjects, 'subject')} and ${counted(report.values, 'value')}`;
    session.print(report, () => [dryRun ? `Would load ${loaded}. Nothing was changed.` : `Loaded ${loaded}.`]);
  },
});
