import { describeTarget } from '@statbook/store/internal';
import { loadSchema, SCHEMA_FILE } from '../input/schema-file.js';
import { safe } from '../output/safe-text.js';
import { defineCommand } from '../session/command.js';
import { openBook } from '../session/open-book.js';

export default defineCommand({
  takes: { file: SCHEMA_FILE },
  details: 'A book that exists keeps its data, and gains what is new in the schema.',
  examples: ['statbook init schema.json', 'statbook init src/schema.ts --db game.db'],

  async run({ file }, session) {
    const book = await openBook(session, { schema: await loadSchema(file, session) });
    const schema = await book.schema();
    const types = Object.keys(schema.records).join(', ') || 'none';
    session.print(schema, () => [safe(`${describeTarget(session.target)} is ready. Record types: ${types}.`)]);
  },
});
