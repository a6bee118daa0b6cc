import { findType } from '@statbook/core/internal/model';
import type { Book } from '@statbook/store';
import { modelOf } from '@statbook/store/internal';
import { BOOK_OPTIONS } from '../input/common.js';
import { safe } from '../output/safe-text.js';
import { type Entry, isOption, type Parameter } from '../session/command.js';
import { completePath } from './complete-path.js';

const MAX_IDS = 50;

/** Gives the book to complete from: that of the line's own `--db`, if it has one. */
export type BookSource = (db: string | undefined) => Promise<Book>;

const flagOf = ({ syntax }: Parameter): string => syntax.split(' ')[0] ?? '';

interface Line {
  readonly operands: string[];
  readonly options: ReadonlyMap<string, string>;
  /** The option whose value comes next. */
  readonly pending: Parameter | undefined;
}

function scan(words: readonly string[], parameters: readonly Parameter[]): Line {
  const operands: string[] = [];
  const options = new Map<string, string>();
  let pending: Parameter | undefined;
  for (const word of words) {
    if (pending !== undefined) {
      options.set(flagOf(pending), word);
      pending = undefined;
    } else if (word.startsWith('--')) {
      const [flag = '', ...value] = word.split('=');
      options.set(flag, value.join('='));
      pending = parameters.find(({ syntax }) => syntax.startsWith(`${word} `));
    } else operands.push(word);
  }
  return { operands, options, pending };
}

async function fromBook({ completes }: Parameter, type: string, typed: string, book: Book): Promise<string[]> {
  const model = await modelOf(book);
  if (completes === 'type') return [...model.types.keys()];
  if (completes !== 'id') return completePath(findType(model, type), typed, completes === 'assignment' ? '=' : '');
  // Starting just below the typed text takes in the id that equals it.
  const below = typed.replace(/[#-~]$/, (last) => `${String.fromCharCode(last.charCodeAt(0) - 1)}\u{10ffff}`);
  return book.records(type).find(undefined, { limit: MAX_IDS, after: below || undefined });
}

async function candidates(
  entries: readonly Entry[],
  words: readonly string[],
  typed: string,
  bookOf: BookSource,
): Promise<string[]> {
  const start = scan(words, BOOK_OPTIONS);
  const isHelp = start.operands[0] === 'help';
  const said = start.operands
    .slice(isHelp ? 1 : 0)
    .map((word) => `${word} `)
    .join('');
  const entry = isHelp ? undefined : entries.find(({ name }) => said.startsWith(`${name} `));
  if (entry === undefined) {
    if (start.pending !== undefined) return [];
    if (typed.startsWith('-')) return [...BOOK_OPTIONS.map(flagOf), '--help', '--version'];
    const names = [...entries.map(({ name }) => name), 'help'].filter((name) => name.startsWith(said));
    return names.map((name) => name.slice(said.length).split(' ')[0] ?? '');
  }

  const parameters = [...Object.values((await entry.load()).default.takes), ...BOOK_OPTIONS];
  const { operands, options, pending } = scan(words, parameters);
  if (pending === undefined && /^(-$|--)/.test(typed)) return [...parameters.filter(isOption).map(flagOf), '--help'];
  const given = operands.slice(entry.name.split(' ').length);
  const positions = parameters.filter(
    (one) => !isOption(one) && !(one.completes === 'id' && options.has('--everyone')),
  );
  const parameter = pending ?? positions[given.length] ?? positions.find(({ syntax }) => syntax.includes('...'));
  if (parameter?.completes === undefined) return [...(parameter?.choices ?? [])];
  return fromBook(parameter, given[0] ?? '', typed, await bookOf(options.get('--db')));
}

/** The words that `typed` could become after `words`. A line that is wrong, or a book that is missing, offers none. */
export async function complete(
  entries: readonly Entry[],
  words: readonly string[],
  typed: string,
  bookOf: BookSource,
): Promise<string[]> {
  const found = await candidates(entries, words, typed, bookOf).catch(() => []);
  return [...new Set(found)].filter((word) => word.startsWith(typed) && safe(word) === word);
}

/** Whether a completion is only the start of a word, so that no space should follow it. */
export const isUnfinished = (word: string): boolean => /[.=]$/.test(word);
