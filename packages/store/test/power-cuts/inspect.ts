import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { StatbookError } from '@statbook/core';
import { type Book, open } from '@statbook/store';
import { type Player, PLAYERS, playersAfter, SCHEMA, type Step } from './steps.js';

async function readPlayers(book: Book) {
  const board = (path: string) => book.records('player').top(path, { limit: PLAYERS.length });
  const seasons = new Map((await board('stats.season')).map(({ id, value }) => [id, value]));
  const rows = await board('stats.step');
  return new Map<string, Player>(
    rows.map(({ id, label, value }) => [id, { label, step: value, season: seasons.get(id) ?? 0 }]),
  );
}

async function openIfMade(path: string) {
  try {
    return await open(path);
  } catch (error) {
    if (error instanceof StatbookError && error.code === 'NOT_FOUND') return undefined;
    throw error;
  }
}

/** Gives how many steps the book holds, and fails unless it is sound and holds exactly those. */
export async function stepsHeld(path: string, steps: readonly Step[]) {
  const found = await openIfMade(path);
  // What a cut leaves of a book that was being made must not stand in the way of making it again.
  const book = found ?? (await open(path, { schema: SCHEMA }));
  try {
    assert.deepEqual((await book.check()).problems, [], 'The book is damaged.');
    const players = await readPlayers(book);
    const held = Math.max(found ? 1 : 0, ...[...players.values()].flatMap(({ step, season }) => [step, season]));
    const expected = playersAfter(steps.filter(({ number }) => number <= held));
    const wrong = PLAYERS.filter((id) => !isDeepStrictEqual(players.get(id), expected.get(id)));
    assert.ok(wrong.length === 0, `The book holds step ${held}, but ${wrong.length} players are not as it left them.`);
    return held;
  } finally {
    await book.close();
  }
}
