import { inferSchema } from '@statbook/store/files';
import { withProgress } from '../files/progress.js';
import { READ_OPTIONS, readReadOptions } from '../files/read-options.js';
import { sourceOf } from '../files/streams.js';
import { safeJson } from '../output/safe-text.js';
import { defineCommand, optional, repeated } from '../session/command.js';
import { notesView } from '../views/import.js';

export default defineCommand({
  takes: {
    files: repeated('<file...>', 'anything that import reads'),
    type: optional('--type <name>', 'what to call the record type (default: player)'),
    ...READ_OPTIONS,
  },
  details: 'It needs no book. Notes name each rule that was guessed, and each row and column that was left out.',
  examples: ['statbook schema infer scores.csv --id Name > schema.json'],

  async run({ files, type = 'player', ...given }, session) {
    const sources = files.map((file) => sourceOf(file, session));
    const options = readReadOptions(given);
    const { schema, notes } = await withProgress(session, (work) =>
      inferSchema(type, sources, { ...options, ...work }),
    );
    for (const note of notesView(notes)) session.remark(note);
    session.print(schema, () => [safeJson(schema, 2)]);
  },
});
