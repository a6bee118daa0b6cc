import type { RecordType } from '@statbook/core/internal/model';
import type { Session } from '../session/session.js';
import { type SubjectRow, type SubjectsOptions, subjectsView } from '../views/subjects.js';

/** Prints the rows of a board or a list, and says if the terminal was too narrow for some of their text. */
export function printSubjects(
  session: Session,
  recordType: RecordType,
  rows: readonly SubjectRow[],
  options: SubjectsOptions,
): void {
  const view = session.json ? undefined : subjectsView(session.screen, recordType, rows, options);
  session.print(rows, () => view?.lines ?? []);
  if (view?.isCut) session.note('… marks cut text. --json has it all.');
}
