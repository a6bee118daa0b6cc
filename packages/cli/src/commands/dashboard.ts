import { serve, SERVING } from '../actions/serve.js';
import { defineCommand } from '../session/command.js';
import { openBook } from '../session/open-book.js';

export default defineCommand({
  takes: SERVING,
  details:
    'The address that it prints carries a token: $STATBOOK_TOKEN, or else a random one. ' +
    'With --json it prints one line, { "url", "token" }. Runs until Ctrl-C.',
  examples: ['statbook dashboard', 'statbook dashboard --port 0 --read-only --no-open --json'],

  async run(given, session) {
    await serve(await openBook(session, { readOnly: given.readOnly }), given, session);
  },
});
