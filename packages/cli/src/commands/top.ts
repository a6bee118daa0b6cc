import { show } from '@statbook/core/internal/validation';
import type { RankOptions, Records } from '@statbook/store';
import { printSubjects } from '../actions/print-subjects.js';
import { PATH, TYPE, whole, WITH } from '../input/common.js';
import { RANKING, readRanking } from '../input/ranking.js';
import { counted } from '../output/format.js';
import { defineCommand, optional } from '../session/command.js';
import { usageError } from '../session/errors.js';
import { openType } from '../session/open-book.js';

const DEFAULT_ROWS = 10;
const NOBODY = 'Nobody is on this board.';

/** Why a page at an offset has no rows. Only a standing tells the size of a board, so this asks for the leader's. */
async function pastTheEnd(records: Records, path: string, ranking: RankOptions, offset: number): Promise<string> {
  const [leader] = await records.top(path, { ...ranking, limit: 1 });
  const standing = leader && (await records.rank(leader.id, path, ranking));
  return standing ? `This board has ${counted(standing.of, 'row')}, so --offset ${offset} is past its end.` : NOBODY;
}

export default defineCommand({
  takes: {
    type: TYPE,
    path: PATH,
    paths: WITH,
    limit: whole('--limit <n>', `how many rows (default: ${DEFAULT_ROWS})`),
    offset: whole('--offset <n>', 'skip this many rows; ranks stay those of the whole board'),
    around: optional('--around <id>', 'the rows on either side of this subject', { completes: 'id' }),
    after: optional('--after <cursor>', 'the rows after the one that has this cursor in --json'),
    ...RANKING,
  },
  details: 'Only subjects that have written the value are ranked. Equal values list by who reached them first.',
  examples: [
    'statbook top player stats.xp@week --limit 20',
    'statbook top player stats.xp@7days',
    'statbook top player stats.xp --with stats.wins --with badges.veteran --offset 10',
    'statbook top player stats.xp --around p1 --none badges.banned',
  ],

  async run(given, session) {
    const { type, path, paths, limit = DEFAULT_ROWS, offset, around, after } = given;
    const [start, rival] = (['around', 'after', 'offset'] as const).filter((name) => given[name] !== undefined);
    if (rival !== undefined) throw usageError(`Give --${start} or --${rival}, not both.`);
    const { records, recordType } = await openType(session, type);
    const ranking = readRanking(recordType, given);
    const options = { ...ranking, limit, with: paths.length > 0 ? paths : undefined };
    const board = await (around === undefined
      ? records.top(path, { ...options, after, offset })
      : records.around(around, path, options));
    printSubjects(session, recordType, board, { ranked: path, paths, highlight: around });

    if (session.json || limit === 0) return;
    const last = board.at(-1);
    if (last === undefined) {
      if (around !== undefined) session.note(`${show(around)} is not on this board.`);
      else if (after !== undefined) session.note('Nobody else is on this board.');
      else session.note(offset ? await pastTheEnd(records, path, ranking, offset) : NOBODY);
    } else if (board.length === limit) {
      if (offset !== undefined) session.note(`For any more, pass --offset ${offset + limit}`);
      else if (after !== undefined) session.note(`For any more, pass --after ${last.cursor}`);
    }
  },
});
