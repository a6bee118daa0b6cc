import type { ErrorCode } from '@statbook/core';
import { checkLimit, LIMITS } from '@statbook/core/internal/validation';
import type { Book, SubjectUpdate } from '@statbook/store';
import { modelOf, withDryRun, withSource } from '@statbook/store/internal';
import { DRY_RUN } from '../input/common.js';
import { readLines } from '../input/lines.js';
import { atLine, atLineOfUpdate, readUpdate } from '../input/updates.js';
import { counted } from '../output/format.js';
import { defineCommand, optional, toggle } from '../session/command.js';
import { reportError, usageError } from '../session/errors.js';
import { openBook } from '../session/open-book.js';
import type { Session } from '../session/session.js';

/** Faults of the book rather than of a line, which the next line would only meet again. */
const FATAL: readonly ErrorCode[] = ['BUSY', 'STORAGE', 'UNKNOWN_OUTCOME', 'READ_ONLY', 'CLOSED'];

const BLANK_OR_COMMENT = /^\s*(#|\/\/|$)/;

type Lines = AsyncIterable<readonly [text: string, line: number]>;

async function* numbered(lines: AsyncIterable<string>): Lines {
  let line = 0;
  for await (const text of lines) {
    line++;
    if (!BLANK_OR_COMMENT.test(text)) yield [text, line];
  }
}

async function applyAll(
  book: Book,
  lines: Lines,
  { key, dryRun }: { key: string | undefined; dryRun: boolean },
  session: Session,
): Promise<void> {
  const model = await modelOf(book);
  const updates: SubjectUpdate[] = [];
  const places: number[] = [];
  for await (const [text, line] of lines) {
    try {
      updates.push(readUpdate(model, text, line));
      places.push(line);
    } catch (error) {
      throw atLine(error, line);
    }
    checkLimit(updates.length, LIMITS.pathsPerUpdate, 'updates in one apply, without --each');
  }
  const results = await (dryRun ? withDryRun(book) : book).apply(updates, { key }).catch((error: unknown) => {
    throw atLineOfUpdate(error, places);
  });
  const fresh = results.filter(({ replayed }) => !replayed);
  const changes = fresh.reduce((sum, result) => sum + result.changes.length, 0);
  const done = `${dryRun ? 'Would apply' : 'Applied'} ${counted(fresh.length, 'update')}`;
  session.print(results, () => [`${done}, with ${counted(changes, 'change')}.`]);
  const repeats = results.length - fresh.length;
  if (repeats > 0) session.note(`${counted(repeats, 'update')} had been applied before, under the same key.`);
}

async function applyEach(book: Book, lines: Lines, session: Session): Promise<void> {
  let [applied, refused] = [0, 0];
  for await (const [text, line] of lines) {
    try {
      const [result] = await book.apply([readUpdate(await modelOf(book), text, line)]);
      session.print({ line, ...result }, () => []);
      applied++;
    } catch (thrown) {
      const error = atLine(thrown, line);
      if (FATAL.includes(error.code)) throw error;
      reportError(error, session.host, session.json);
      refused++;
    }
  }
  session.hasFailed = refused > 0;
  if (!session.json) session.print(null, () => [`Applied ${counted(applied, 'update')}, and refused ${refused}.`]);
}

export default defineCommand({
  takes: {
    file: optional('[file]', 'a line for each update (default: -, standard input)'),
    each: toggle('--each', 'commit line by line as they arrive, and go on past a refusal'),
    key: optional('--key <key>', 'make a retry of all the lines safe: for 7 days, a repeat changes nothing'),
    dryRun: DRY_RUN,
  },
  details:
    'A line is { "type", "id", ...update }, as the library takes it. ' +
    'Writes through * are allowed: where paths hold text from users, add "wildcard": false. ' +
    'All lines are one transaction, in which each sees the ones before. ' +
    'With --each --json, every result is a line of its own.',
  examples: [
    'statbook apply trade.jsonl --key order-1041',
    `echo '{"type":"player","id":"p1","add":{"stats.xp":5}}' | statbook apply --each`,
  ],

  async run({ file = '-', each, key, dryRun }, session) {
    if (each && key !== undefined)
      throw usageError('--key is for all lines as one transaction. With --each, give each line a "key".');
    if (each && dryRun) throw usageError('--dry-run tries all lines as one transaction, so it takes no --each.');
    const book = withSource(await openBook(session), 'cli', { audited: false });
    if (file === '-' && session.host.stdin.isTTY) session.remark('Type an update on each line, then Ctrl-D.');
    const lines = numbered(readLines(file, session));
    await (each ? applyEach(book, lines, session) : applyAll(book, lines, { key, dryRun }, session));
  },
});
