import { applySchema } from '@statbook/store/internal';
import { DRY_RUN, YES } from '../input/common.js';
import { loadSchema, SCHEMA_FILE } from '../input/schema-file.js';
import { safe } from '../output/safe-text.js';
import { defineCommand, toggle } from '../session/command.js';
import { openBook } from '../session/open-book.js';

export default defineCommand({
  takes: {
    file: SCHEMA_FILE,
    prune: toggle('--prune', 'also erase the values of names that are no longer declared'),
    dryRun: DRY_RUN,
    yes: YES,
  },
  details:
    'A name that is left out is removed, but its values stay, and return with it, until --prune. ' +
    'A change that would lose or reinterpret stored values is refused.',
  examples: ['statbook schema apply schema.json --dry-run', 'statbook schema apply schema.json --prune --yes'],

  async run({ file, prune, dryRun, yes }, session) {
    const schema = await loadSchema(file, session);
    const book = await openBook(session);
    if (prune && !dryRun && !yes) {
      const { changes } = await applySchema(book, schema, { dryRun: true, prune });
      const lost = changes.filter(({ destroys }) => destroys).map(({ path }) => path);
      if (lost.length > 0) await session.confirm(`erase the values of ${lost.join(', ')}`, yes);
    }
    const result = await applySchema(book, schema, { dryRun, prune });
    session.print(result, ({ paint }) =>
      result.changes.map(({ text, destroys }) => (destroys ? paint.red(safe(text)) : safe(text))),
    );
    if (result.changes.length === 0) session.note('The book already has this schema.');
    else if (dryRun) session.note('This was a dry run.');
  },
});
