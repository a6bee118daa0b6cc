// A program that uses a book as its parent tells it to.
import { createHook } from 'node:async_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StatbookError, Update } from '@statbook/core';
import { type Book, open, type OpenOptions, type SubjectUpdate } from '@statbook/store';
import { partsOf } from '../../src/book/book.js';
import { inBulk } from '../../src/book/operations.js';
import type { BulkTransaction } from '../../src/write/transaction/bulk-transaction.js';
import { note, serve } from './serve.js';

const NOBODY = 65_534;

let book: Book;
let fixedMs: number | undefined;
let releaseLock: () => Promise<void>;
let bulk: BulkTransaction;
let isStopped = false;
let threadsStarted = 0;
process.on('worker', () => threadsStarted++);

/** Bulk work lets the event loop turn after each batch, so this is a kill between two batches. */
const dieAtNextTurn = () =>
  createHook({ init: (_id, type) => type === 'Immediate' && process.kill(process.pid, 'SIGKILL') }).enable();

serve({
  async open(target: string, options: OpenOptions) {
    book = await open(target, { now: () => fixedMs ?? Date.now(), ...options });
  },
  /** Dies once a change of schema has rewritten its first subjects. */
  async dieWhileOpening(target: string, options: OpenOptions) {
    dieAtNextTurn();
    await open(target, options);
  },
  /** Dies once the first subjects have been written. The call itself has by then asked for its turn in the queue. */
  async dieWhileUpdatingAll(update: Update) {
    const updating = book.records('player').updateAll(update);
    dieAtNextTurn();
    await updating;
  },
  /** Root may write anywhere, so a test of permissions needs someone else. The driver is loaded first, while it can be read. */
  async giveUpRoot() {
    await (await open(':memory:', { schema: { records: {} } })).close();
    if (process.getuid?.() !== 0) return;
    process.setgid?.(NOBODY);
    process.setuid?.(NOBODY);
  },
  loadedAddons: () =>
    (process.report.getReport() as { sharedObjects: string[] }).sharedObjects.filter((path) => path.endsWith('.node')),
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

  /** Gives how many of the merges found a subject to merge. */
  async mergeInTurn(times: number, from: string, into: string) {
    let merged = 0;
    for (let tried = 0; tried < times; tried++, await sleep(2)) {
      try {
        await book.records('player').merge({ from, into });
        merged++;
      } catch (error) {
        if ((error as StatbookError).code !== 'NOT_FOUND') throw error;
      }
    }
    return merged;
  },

  async relabel(times: number, bytes: number) {
    for (let made = 0; made < times; made++)
      await book.records('player').update('p0', { label: `${made % 10}`.repeat(bytes) });
  },

  /** Keeps the lock nearly all the time, until it has been told to stop. */
  async keepAdding(id: string) {
    const add = async () => {
      while (!isStopped) await book.records('player').add(id, 'stats.xp', 1);
    };
    await Promise.all(Array.from({ length: 10_000 }, add));
  },
  stop: () => void (isStopped = true),
  threadsStarted: () => threadsStarted,

  async addAndExit(id: string, path: string) {
    await book.records('player').add(id, path, 1);
    process.exit(0);
  },

  /** Applies each list in turn, for so many rounds. */
  async applyInTurn(rounds: number, ...lists: SubjectUpdate[][]) {
    for (let round = 0; round < rounds; round++) for (const list of lists) await book.apply(list);
  },

  async watch() {
    book.watch(note);
    // The watcher takes its place through the queue of writes. A write would start a sweep, which takes locks.
    await partsOf(book).writer.drain();
  },

  async watchAndThrow() {
    process.on('uncaughtException', ({ message }) => note(`uncaught: ${message}`));
    book.watch((event) => {
      throw new Error('id' in event ? event.id : event.kind);
    });
    await book.apply([]);
  },

  /** Resolves once it has the write lock, which it keeps until `releaseLock`. */
  holdLock: () =>
    new Promise<void>((hasLock, reject) => {
      const held = inBulk(book, false, async (transaction) => {
        bulk = transaction;
        hasLock();
        await new Promise<void>((release) => (releaseLock = () => (release(), held)));
      });
      held.catch(reject);
    }),
  async workInBulk(ms: number) {
    for (const end = performance.now() + ms; performance.now() < end; await sleep(100)) await bulk.write([], () => {});
  },
  releaseLock: () => releaseLock(),
  /** Lets the process end by itself, with its book still open. */
  leave: () => void setImmediate(() => process.disconnect?.()),
});
