import { safeJson } from '../output/safe-text.js';
import { defineCommand } from '../session/command.js';
import { openBook } from '../session/open-book.js';
import { schemaView } from '../views/schema.js';

export default defineCommand({
  takes: {},
  details: 'Into a pipe it prints JSON, which "schema apply" and "init" read.',
  examples: ['statbook schema show', 'statbook schema show > schema.json'],

  async run(_given, session) {
    const schema = await (await openBook(session)).schema();
    session.print(schema, (screen) => (screen.isTerminal ? schemaView(screen, schema) : [safeJson(schema, 2)]));
  },
});
