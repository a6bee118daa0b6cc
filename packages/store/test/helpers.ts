import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { type CounterOptions, type RecordDefinition, type Schema, StatbookError } from '@statbook/core';
import type { Book, BookEvent } from '@statbook/store';

export const DAY_MS = 86_400_000;

export const playersWith = (groups: RecordDefinition, rest: Omit<Schema, 'records'> = {}): Schema => ({
  ...rest,
  records: { player: groups },
});

export const statsWith = (counters: Record<string, CounterOptions>, rest?: Omit<Schema, 'records'>) =>
  playersWith({ stats: { counters } }, rest);

export const range = (length: number) => Array.from({ length }, (_, index) => index);

/** A clock for the `now` option that moves only when it is told to. */
export function clockAt(time: string) {
  let nowMs = Date.parse(time);
  return {
    options: { now: () => nowMs },
    advance: (ms: number) => void (nowMs += ms),
    moveTo: (later: string) => void (nowMs = Date.parse(later)),
  };
}

/** The error that a call is refused with. Success, or any other exception, fails the test. */
export async function refusalOf(call: Promise<unknown>): Promise<StatbookError> {
  const outcome = await call.then(
    (answer) => ({ answer }),
    (error: unknown) => error,
  );
  expect(outcome).toBeInstanceOf(StatbookError);
  return outcome as StatbookError;
}

export const codeOf = async (call: Promise<unknown>) => (await refusalOf(call)).code;

/** Tries an assertion until it holds. Unlike vitest's own `waitFor`, it leaves a faked clock alone. */
export async function eventually(assertion: () => unknown) {
  for (const deadline = performance.now() + 30_000; ; await sleep(10)) {
    try {
      return await assertion();
    } catch (error) {
      if (performance.now() > deadline) throw error;
    }
  }
}

/** Collects what a book reports until the test ends. Writes made after this resolves are all reported. */
export async function eventsOf(book: Book): Promise<BookEvent[]> {
  const events: BookEvent[] = [];
  onTestFinished(book.watch((event) => events.push(event)));
  // A book's own writes wait until the watcher has its place in the feed.
  await book.apply([]);
  return events;
}

export async function expectSound(book: Book) {
  expect(await book.check()).toMatchObject({ ok: true, problems: [] });
}
