import type { Change } from '@statbook/core';
import { ALL_TIME, type Field, type RecordType } from '@statbook/core/internal/model';
import { withDryRun } from '@statbook/store/internal';
import type { OpenType } from '../session/open-book.js';

const everyPeriod = (path: string): string => `${path}@*`;
const inShell = (word: string): string => `'${word.replaceAll("'", "'\\''")}'`;
const hasStreak = ({ streak, dependants }: Field): boolean => streak !== undefined || dependants.some(hasStreak);

/** The paths of a reset that name all-time values with periods, unless another of its paths clears those. */
export function pathsWithPeriods(recordType: RecordType, paths: readonly string[]): string[] {
  const given = new Set(paths);
  return [...given].filter((path) => {
    const { period, fields } = recordType.select(path);
    return period === ALL_TIME && fields.some(({ periods }) => periods.length > 0) && !given.has(everyPeriod(path));
  });
}

/** Those of the paths under which a subject has a period that the reset, with these changes, has left. */
export async function pathsWithPeriodsLeft(
  { book, recordType }: OpenType,
  id: string,
  paths: readonly string[],
  changes: readonly Change[],
): Promise<string[]> {
  const candidates = pathsWithPeriods(recordType, paths);
  if (candidates.length === 0) return [];
  const records = withDryRun(book).records(recordType.name);
  // After a dry run, what it would have reset is still there.
  const cleared = new Set(changes.map(({ path }) => path));
  const isLeft = ({ path }: Change): boolean => !cleared.has(path) && recordType.select(path).period !== ALL_TIME;
  const hasPeriodsLeft = (path: string): Promise<boolean> =>
    records.update(id, { reset: [everyPeriod(path)], force: true, wildcard: true }).then(
      (result) => result.changes.some(isLeft),
      // The reset has been made, so a hint must not fail the command.
      () => true,
    );
  const answers = await Promise.all(candidates.map(hasPeriodsLeft));
  return candidates.filter((_, index) => answers[index]);
}

export function periodsHint(recordType: RecordType, paths: readonly string[]): string {
  const words = paths.map((path) => inShell(everyPeriod(path))).join(' ');
  const fields = paths.flatMap((path) => recordType.select(path).fields);
  const streaks = fields.some(hasStreak) ? ' and in streaks' : '';
  return `Periods are left as they are, and still count on their boards${streaks}. To clear them too, reset ${words}.`;
}
