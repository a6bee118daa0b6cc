import type { RecordType } from '@statbook/core/internal/model';
import type { ImportReport } from '@statbook/store/files';
import { describeTarget } from '@statbook/store/internal';
import { safe } from '../output/safe-text.js';
import { openType } from '../session/open-book.js';
import type { Session } from '../session/session.js';
import { quoteWord } from '../shell/words.js';

/** What people rank by, the likeliest first. */
const WORTH_RANKING = [
  /\b(?:total ?)?(?:points|score|xp)$|pts$/,
  /\b(?:exp|experience|goals|gls|wins|kills|runs|yds|yards|wkts|wickets|hr|elo|rating|coins|balance|money|wallet|gold|views|downloads|visits|requests)$/,
  /^[wk]$|points|score|goals|wins|kills|playtime|minutes|messages|level|total/,
];
/** How much was played, which says less than anything that was done. */
const EXPOSURE = /^(?:g|gp|gs|games|mat|matches|\w?mp|min|90s|rnd|rounds|duration)$/;
/** What comes after those, in this order. */
const [OTHER, PLAYED, FLAGS, GUESSED] = [10, 11, 12, 13];
const MAX_PATHS_TRIED = 5;

/** Paths that the import wrote to, the best board first. A guessed `last`, such as a year, makes a poor one. */
function rankablePaths({ columns }: ImportReport, type: RecordType): string[] {
  const graded = columns.flatMap(({ to }) => {
    const field = type.fieldAt(to);
    if (field === undefined || field.isTime) return [];
    if (field.isFlag) return { path: field.kind === 'flags' ? `${field.group}.*` : to, grade: FLAGS };
    const name = field.name.replace(/([a-z])([A-Z])|_/g, '$1 $2').toLowerCase();
    const grade = WORTH_RANKING.findIndex((pattern) => pattern.test(name));
    if (field.rule === 'last' && !/^(?:elo|rating|pts)$/.test(name)) return { path: to, grade: GUESSED };
    if (grade >= 0) return { path: to, grade };
    return { path: to, grade: EXPOSURE.test(name) ? PLAYED : OTHER };
  });
  return [...new Set(graded.sort((a, b) => a.grade - b.grade).map(({ path }) => path))];
}

/** The command for a first leaderboard of what was imported, on which the leader has more than nothing. */
export async function suggestBoard(session: Session, type: string, report: ImportReport): Promise<string | undefined> {
  if (session.target === ':memory:') return undefined;
  const { records, recordType } = await openType(session, type);
  for (const path of rankablePaths(report, recordType).slice(0, MAX_PATHS_TRIED)) {
    const [leader] = await records.top(path, { limit: 1 });
    if (leader === undefined || leader.value === 0) continue;
    const db = session.options.db === undefined ? [] : ['--db', describeTarget(session.target)];
    return safe(['statbook', 'top', type, path, ...db].map(quoteWord).join(' '));
  }
  return undefined;
}
