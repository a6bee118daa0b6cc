import { show } from '@statbook/core/internal/validation';
import type { ImportReport } from '@statbook/store/files';
import { counted } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import type { Screen } from '../output/screen.js';
import { table } from '../output/table.js';
import { typeView } from './schema.js';

/** Notes on a file, under a heading where they lead a summary. */
export function notesView(notes: readonly string[]): string[] {
  return notes.length === 0 ? [] : ['Worth a second look:', ...notes.map((note) => `- ${safe(note)}`), ''];
}

/** What goes to standard error. After inference, the notes say why each column went unused. */
export function importRemarks({ notes, skipped, faults, unused, inferred }: ImportReport): string[] {
  const more = skipped > faults.length ? ['  …'] : [];
  const bad =
    skipped > 0
      ? [`Skipped ${counted(skipped, 'bad row')}:`, ...faults.map((fault) => `  ${safe(fault)}`), ...more]
      : [];
  if (inferred !== undefined) return [...bad, ...notesView(notes)];
  const left = unused.length > 0 ? [`Unused columns: ${unused.map(show).join(', ')}. --map says where one goes.`] : [];
  return [...notes, ...bad, ...left];
}

function closingLine({ rows, subjects, skipped, unused, dryRun }: ImportReport): string {
  const parts = [
    `${dryRun ? 'Would import' : 'Imported'} ${counted(rows - skipped, 'row')} into ${counted(subjects, 'subject')}`,
    ...(skipped > 0 ? [`${counted(skipped, 'row')} skipped`] : []),
    ...(unused.length > 0 ? [`${counted(unused.length, 'column')} unused`] : []),
  ];
  return `${parts.join(', ')}.${dryRun ? ' Nothing was changed.' : ''}`;
}

export function importView(screen: Screen, type: string, report: ImportReport): string[] {
  const { inferred, dryRun, columns } = report;
  const chosen = inferred === undefined ? [] : typeView(screen, type, inferred);
  const routes = columns.map(({ column, to }) => [column, to]);
  const plan = dryRun && inferred === undefined ? table(screen, ['column', 'goes to'], routes) : [];
  const isFolded = inferred !== undefined && report.rows - report.skipped > report.subjects;
  const summed = isFolded ? ['Where no rule is shown, the rows of a subject are summed. --rule chooses another.'] : [];
  return [...chosen, ...plan, ...summed, closingLine(report)];
}
