import { defineCommand } from '../session/command.js';
import { openBook } from '../session/open-book.js';
import { declarationsOf } from '../views/declarations.js';

export default defineCommand({
  takes: {},
  details: 'For a program that opens a book without declaring its schema, and still wants its paths checked.',
  examples: ['statbook schema types > book.d.ts'],

  async run(_given, session) {
    const declarations = declarationsOf(await (await openBook(session)).schema());
    session.print(declarations, () => [declarations]);
  },
});
