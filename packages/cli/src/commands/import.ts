import { importTable } from '@statbook/store/files';
import { suggestBoard } from '../actions/suggest-board.js';
import { withProgress } from '../files/progress.js';
import { READ_OPTIONS, readReadOptions } from '../files/read-options.js';
import { sourceOf } from '../files/streams.js';
import { DRY_RUN, TYPE } from '../input/common.js';
import { choice, defineCommand, repeated, toggle } from '../session/command.js';
import { importRemarks, importView } from '../views/import.js';

export default defineCommand({
  takes: {
    type: TYPE,
    files: repeated(
      '<file...>',
      'CSV, TSV, xlsx, JSON, JSON Lines, HTML or SQLite, also in gzip; a folder; or - for standard input',
    ),
    ...READ_OPTIONS,
    mode: choice('--mode <mode>', 'submit folds rows in by each rule (default); set overwrites', ['submit', 'set']),
    infer: toggle('--infer', 'make the record type, and the book, from the file'),
    dryRun: DRY_RUN,
    skipBadRows: toggle('--skip-bad-rows', 'import the good rows, and list the others'),
    again: toggle('--again', 'submit content that has been imported before'),
    force: toggle('--force', 'override maxChange, increaseOnly and once'),
  },
  details: 'Headers match paths, names or labels. An import is all or nothing.',
  examples: [
    'statbook import player scores.csv --infer --id Name',
    "statbook import player season.xlsx --activity Game --map 'Best=games.*.highScore' --at Date",
    "statbook import player json.sqlite --key-pattern '{field}_{id}'",
    'statbook import player bot.sqlite --table users --id user_id',
    'statbook import player long.csv --infer --names-from stat --values-from value',
  ],

  async run({ type, files, ...given }, session) {
    const sources = files.map((file) => sourceOf(file, session));
    const options = readReadOptions(given);
    const report = await withProgress(session, (work) =>
      importTable(session.target, type, sources, { ...options, ...work }),
    );
    for (const remark of importRemarks(report)) session.remark(remark);
    session.print(report, (screen) => importView(screen, type, report));
    if (report.inferred === undefined || report.dryRun || session.json) return;
    const board = await suggestBoard(session, type, report);
    if (board !== undefined) session.print(undefined, () => [`Try: ${board}`]);
  },
});
