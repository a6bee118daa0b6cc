import { type Result, StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { withDryRun, withSource } from '@statbook/store/internal';
import { DRY_RUN, TYPE, YES } from '../input/common.js';
import { defineCommand, required } from '../session/command.js';
import { openType } from '../session/open-book.js';
import { changesView } from '../views/changes.js';

export default defineCommand({
  takes: {
    type: TYPE,
    from: required('<from>', 'the id that goes', { completes: 'id' }),
    into: required('<into>', 'the id that stays', { completes: 'id' }),
    dryRun: DRY_RUN,
    yes: YES,
  },
  details:
    'Values are folded by their rules, flags are united, history moves over and <from> is erased, all or nothing. ' +
    'It prints what changed for <into>. If <into> does not exist, this is a rename.',
  examples: ['statbook merge player guest-7 p1 --dry-run', 'statbook merge player guest-7 p1 --yes'],

  async run({ type, from, into, dryRun, yes }, session) {
    const { book, records, recordType } = await openType(session, type);
    const audited = withSource(book, 'cli', { audited: true });
    const merge = (isDry: boolean): Promise<Result> =>
      (isDry ? withDryRun(audited) : audited).records(type).merge({ from, into });
    const [source, target] = [show(from), show(into)];
    const hadTarget = await records.has(into);
    const merging = `${type} ${source} into ${target}`;
    const renaming = `${type} ${source} to ${target}, since there is no ${target} to merge it into`;

    if (!dryRun && !yes) {
      // Nobody should be asked about a merge that would be refused.
      await merge(true);
      await session.confirm(hadTarget ? `merge ${merging}, and erase ${source}` : `rename ${renaming}`, yes);
      // A rename can be undone and a merge cannot, so a yes to one is no yes to the other.
      if ((await records.has(into)) !== hadTarget) {
        const message = `${target} was ${hadTarget ? 'erased' : 'made'} while the question was open, so nothing was changed. Run this again.`;
        throw new StatbookError('CONDITION_FAILED', message, { id: into });
      }
    }

    const result = await merge(dryRun);
    session.print(result, (screen) => changesView(screen, recordType, result.changes));
    // The result does not show that it was a rename, so this is said with --json too.
    if (!hadTarget) session.remark(`${dryRun ? 'Would rename' : 'Renamed'} ${renaming}.`);
    else if (dryRun) session.note(`Would merge ${merging}, and erase ${source}.`);
    else session.note(`Merged ${merging}, and erased ${source}.`);
  },
});
