import { show } from '@statbook/core/internal/validation';
import { withDryRun, withSource } from '@statbook/store/internal';
import { DRY_RUN, ID, TYPE, YES } from '../input/common.js';
import { counted } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import { defineCommand } from '../session/command.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: { type: TYPE, id: ID, dryRun: DRY_RUN, yes: YES },
  examples: ['statbook delete player p1 --yes'],

  async run({ type, id, dryRun, yes }, session) {
    const book = withSource((await openType(session, type)).book, 'cli', { audited: true });
    const subject = `${type} ${show(id)}`;
    if (!dryRun) await session.confirm(`erase ${subject}, its history too`, yes);
    const result = await (dryRun ? withDryRun(book) : book).records(type).delete(id);
    const { length } = result.changes;
    const held = length === 0 ? 'It held no values: is the id right?' : `It held ${counted(length, 'value')}.`;
    session.print(result, () => [safe(`${dryRun ? 'Would erase' : 'Erased'} ${subject}. ${held}`)]);
  },
});
