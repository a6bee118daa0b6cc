import { optional, type Parameter, repeated, required, toggle } from '../session/command.js';
import { usageError } from '../session/errors.js';

/** The options that every command takes. */
export const BOOK_OPTIONS: readonly Parameter[] = [
  optional('--db <book>', 'a SQLite file or a postgres:// URL (default: $STATBOOK_DB, else statbook.db)'),
  toggle('--json', 'print the result, and any error, as JSON'),
];

/** The rows of a list when no `--limit` is given. */
export const PAGE_ROWS = 100;

export const TYPE = required('<type>', 'a record type, such as player', { completes: 'type' });
export const ID = required('<id>', 'the id of a subject', { completes: 'id' });
export const PATH = required(
  '<path>',
  'a number: stats.xp, stats.xp@week, stats.xp@7days, games.*.playCount, badges.*',
  {
    completes: 'path',
  },
);
export const WITH = repeated('--with <path>', 'also show this value, activity or group in each row (repeats)', {
  completes: 'path',
});
export const YES = toggle('--yes', 'do not ask before data is lost');
export const DRY_RUN = toggle('--dry-run', 'say what would happen, and change nothing');

/** `--name <n>`, with a whole number that is not negative. */
export function whole(syntax: string, help: string): Parameter<number | undefined> {
  const read = (words: string[]): number | undefined => {
    const word = words.at(-1);
    if (word === undefined) return undefined;
    if (!/^\d+$/.test(word)) throw usageError(`${syntax} takes a whole number, got ${JSON.stringify(word)}.`);
    return Number(word);
  };
  return { syntax, help, read };
}
