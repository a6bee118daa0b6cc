// A program that uses a book as its parent tells it to.
import { type Book, open, type OpenOptions, type SubjectUpdate } from '@statbook/store';
import { bulkWrite } from '@statbook/store/internal';
import { note, serve } from './serve.js';

let book: Book;
let fixedMs: number | undefined;
let releaseLock: () => void;

serve({
  async open(target: string, options: OpenOptions) {
    book = await open(target, { now: () => fixedMs ?? Date.now(), ...options });
  },
  setClock: (nowMs: number) => (fixedMs = nowMs),
  book: (method: string, ...args: unknown[]) => book[method](...args),
  players: (method: string, ...args: unknown[]) => book.records('player')[method](...args),

  addAtOnce: (times: number, id: string, path: string) =>
    Promise.all(Array.from({ length: times }, () => book.records('player').add(id, path, 1))),

  async addInTurn(times: number, id: string, path: string) {
    const answers = [];
    while (answers.length < times) answers.push(await book.records('player').add(id, path, 1));
    return answers;
  },

  async addAndExit(id: string, path: string) {
    await book.records('player').add(id, path, 1);
    process.exit(0);
  },

  /** Applies each list in turn, for so many rounds. */
  async applyInTurn(rounds: number, ...lists: SubjectUpdate[][]) {
    for (let round = 0; round < rounds; round++) for (const list of lists) await book.apply(list);
  },

  /** Resolves once it has the write lock, which it keeps until `releaseLock` or the time is up. */
  holdLock: (mostMs: number) =>
    new Promise<void>((hasLock, reject) => {
      const held = bulkWrite(book, 'player', {}, async () => {
        hasLock();
        await new Promise<void>((release) => setTimeout((releaseLock = release), mostMs));
      });
      held.then(() => note('released'), reject);
    }),
  releaseLock: () => releaseLock(),
});
