import { ID, TYPE } from '../input/common.js';
import { defineCommand } from '../session/command.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: { type: TYPE, id: ID },
  details: 'It prints true or false. The exit status is 0 for both, so a failure is never taken for a no.',
  examples: ['statbook has player p1'],

  async run({ type, id }, session) {
    const { records } = await openType(session, type);
    const exists = await records.has(id);
    session.print(exists, () => [String(exists)]);
  },
});
