import { show } from '@statbook/core/internal/validation';
import { type ImportReport, importTable } from '@statbook/store/files';
import { withProgress } from '../files/progress.js';
import { READ_OPTIONS, readReadOptions } from '../files/read-options.js';
import { sourceOf } from '../files/streams.js';
import { DRY_RUN, TYPE } from '../input/common.js';
import { counted } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import type { Screen } from '../output/screen.js';
import { table } from '../output/table.js';
import { choice, defineCommand, repeated, toggle } from '../session/command.js';
import { typeView } from '../views/schema.js';

function remarksOn({ notes, skipped, faults, unused }: ImportReport): string[] {
  const more = skipped > faults.length ? ['  …'] : [];
  return [
    ...notes,
    ...(skipped > 0
      ? [`Skipped ${counted(skipped, 'bad row')}:`, ...faults.map((fault) => `  ${safe(fault)}`), ...more]
      : []),
    ...(unused.length > 0 ? [`Unused columns: ${unused.map(show).join(', ')}. --map says where one goes.`] : []),
  ];
}

function closingLine({ rows, subjects, skipped, unused, dryRun }: ImportReport): string {
  const parts = [
    `${dryRun ? 'Would import' : 'Imported'} ${counted(rows - skipped, 'row')} into ${counted(subjects, 'subject')}`,
    ...(skipped > 0 ? [`${counted(skipped, 'row')} skipped`] : []),
    ...(unused.length > 0 ? [`${counted(unused.length, 'column')} unused`] : []),
  ];
  return `${parts.join(', ')}.${dryRun ? ' Nothing was changed.' : ''}`;
}

function reportView(screen: Screen, type: string, report: ImportReport): string[] {
  const { inferred, dryRun, columns } = report;
  const chosen = inferred === undefined ? [] : typeView(screen, type, inferred);
  const routes = columns.map(({ column, to }) => [column, to]);
  const plan = dryRun && inferred === undefined ? table(screen, ['column', 'goes to'], routes) : [];
  return [...chosen, ...plan, closingLine(report)];
}

export default defineCommand({
  takes: {
    type: TYPE,
    files: repeated(
      '<file...>',
      'CSV, TSV, xlsx, JSON, JSON Lines, a quick.db or enmap file, a folder, or - for standard input',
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
  ],

  async run({ type, files, ...given }, session) {
    const sources = files.map((file) => sourceOf(file, session));
    const options = readReadOptions(given);
    const report = await withProgress(session, (work) =>
      importTable(session.target, type, sources, { ...options, ...work }),
    );
    for (const remark of remarksOn(report)) session.remark(remark);
    session.print(report, (screen) => reportView(screen, type, report));
  },
});
