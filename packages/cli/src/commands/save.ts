import { save, SAVE_FORMATS } from '@statbook/store/files';
import { withProgress } from '../files/progress.js';
import { destinationOf, STANDARD } from '../files/streams.js';
import { counted } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import { choice, defineCommand, required } from '../session/command.js';
import { openBook } from '../session/open-book.js';

export default defineCommand({
  takes: {
    file: required('<file>', 'a .json or .xml file, or - for standard output'),
    format: choice('--format <format>', 'default: by the extension, or json', SAVE_FORMATS),
  },
  details: 'It holds the schema, labels, values, periods and the order of ties. Only backup keeps history too.',
  examples: ['statbook save game.json', 'statbook save - | gzip > game.json.gz'],

  async run({ file, format }, session) {
    const book = await openBook(session);
    const report = await withProgress(session, (work) => save(book, destinationOf(file, session), { format, ...work }));
    const saved = `${counted(report.subjects, 'subject')} and ${counted(report.values, 'value')}`;
    if (file !== STANDARD) session.print(report, () => [safe(`Saved ${saved} to ${file}.`)]);
  },
});
