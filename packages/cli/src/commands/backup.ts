import { safe } from '../output/safe-text.js';
import { defineCommand, required } from '../session/command.js';
import { openBook } from '../session/open-book.js';

export default defineCommand({
  takes: { file: required('<file>', 'where to write the copy') },
  details: 'The copy is a whole book, history included. It replaces a file of that name. On PostgreSQL, use pg_dump.',
  examples: ['statbook backup game-2026-12-21.db'],

  async run({ file }, session) {
    await (await openBook(session)).backup(file);
    session.print({ file }, () => [`Copied the book to ${safe(file)}.`]);
  },
});
