import { exportTable, TABLE_FORMATS } from '@statbook/store/files';
import { withProgress } from '../files/progress.js';
import { destinationOf, STANDARD } from '../files/streams.js';
import { TYPE } from '../input/common.js';
import { FILTERS, readFilter } from '../input/filter.js';
import { counted } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import { choice, defineCommand, optional } from '../session/command.js';
import { usageError } from '../session/errors.js';
import { openType } from '../session/open-book.js';

export default defineCommand({
  takes: {
    type: TYPE,
    file: optional('[file]', 'where to write (default: standard output)'),
    format: choice(
      '--format <format>',
      'default: by the extension; without a file, csv, or json under --json',
      TABLE_FORMATS,
    ),
    ...FILTERS,
  },
  details: 'A row for each subject, with its all-time values. Unwritten values are empty, and times are dates.',
  examples: ['statbook export player players.xlsx', 'statbook export player --all badges.veteran --format jsonl'],

  async run({ type, file = STANDARD, format: asked, ...filters }, session) {
    const isPrinted = file === STANDARD;
    const format = asked ?? (isPrinted && session.json ? 'json' : undefined);
    if (isPrinted && format === 'xlsx' && session.screen.isTerminal)
      throw usageError('A workbook is not text. Name a file for it.');
    const { book, recordType } = await openType(session, type);
    const where = readFilter(recordType, filters);
    const report = await withProgress(session, (work) =>
      exportTable(book, type, destinationOf(file, session), { format, where, ...work }),
    );
    if (!isPrinted) session.print(report, () => [safe(`Exported ${counted(report.rows, 'row')} to ${file}.`)]);
  },
});
