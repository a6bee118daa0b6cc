import { setImmediate } from 'node:timers/promises';
import { StatbookError } from '@statbook/core';
import { type Book, open } from '@statbook/store';
import { describeTarget } from '@statbook/store/internal';
import { serve, SERVING } from '../actions/serve.js';
import { Arcade, DAYS } from '../demo/arcade.js';
import { claimTarget } from '../demo/new-book.js';
import { ARCADE } from '../demo/schema.js';
import { whole } from '../input/common.js';
import { counted } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import { defineCommand, toggle } from '../session/command.js';
import { reportError, usageError } from '../session/errors.js';
import type { Session } from '../session/session.js';
import { quoteWord } from '../shell/words.js';

const USUAL_PLAYERS = 2500;
const MAX_PLAYERS = 100_000;
const UPDATES_PER_COMMIT = 2000;
const ROUND_EVERY_MS = 700;

/** Gives false if it was interrupted. */
async function fill(book: Book, arcade: Arcade, { host }: Session): Promise<boolean> {
  const interrupted = host.interrupted().then(() => true);
  for (const updates of arcade.pastDays(Date.now())) {
    if (await Promise.race([interrupted, setImmediate(false)])) return false;
    for (let from = 0; from < updates.length; from += UPDATES_PER_COMMIT)
      await book.apply(updates.slice(from, from + UPDATES_PER_COMMIT));
  }
  return true;
}

/** A banned player is turned away, the wheel has its cooldown, and a busy book costs only this update. */
function ignoreExpected(error: unknown): void {
  const isExpected =
    error instanceof StatbookError &&
    (['CONDITION_FAILED', 'BUSY'].includes(error.code) || error.retryAt !== undefined);
  if (!isExpected) throw error;
}

function keepPlaying(book: Book, arcade: Arcade, session: Session): void {
  const timer = setInterval(() => {
    // Each is applied apart, so that a refused spin does not take the round with it.
    const updates = arcade.nextRound(Date.now()).map((update) => book.apply([update]).catch(ignoreExpected));
    Promise.all(updates).catch((error: unknown) => {
      clearInterval(timer);
      reportError(error, session.host, session.json);
      session.remark('The generated play has stopped.');
    });
  }, ROUND_EVERY_MS);
  session.defer(() => clearInterval(timer));
}

export default defineCommand({
  takes: {
    seed: whole('--seed <n>', 'the same seed gives the same arcade on the same day (default: 1)'),
    players: whole('--players <n>', `how many players (default: ${USUAL_PLAYERS})`),
    noPlay: toggle('--no-play', 'generate no more play while serving'),
    noServe: toggle('--no-serve', 'only make the book, at --db'),
    ...SERVING,
  },
  details:
    'The book is temporary, unless --db names a new one to keep. ' +
    'A book that exists is never touched, and $STATBOOK_DB is not read.',
  examples: ['statbook demo', 'statbook demo --db arcade.db --no-serve'],

  async run(given, session) {
    const { seed = 1, players = USUAL_PLAYERS, noPlay, noServe } = given;
    if (players < 1 || players > MAX_PLAYERS) throw usageError(`--players takes 1 to ${MAX_PLAYERS}, got ${players}.`);
    if (noServe && session.options.db === undefined)
      throw usageError('--no-serve needs --db, to say where the book goes.');
    const target = await claimTarget(session);
    const book = await open(target, { schema: ARCADE });
    session.defer(() => book.close());

    session.remark(`Generating ${DAYS} days of an arcade with ${counted(players, 'player')}. None of it is real.`);
    const arcade = new Arcade(seed, players);
    if (!(await fill(book, arcade, session))) {
      session.remark('Stopped before the arcade was complete.');
      session.hasFailed = true;
      return;
    }
    const name = describeTarget(target);
    const example = `statbook top player stats.xp@7days --db ${quoteWord(name)}`;
    if (noServe) {
      session.print({ book: name, players, seed }, () => [safe(`${name} is ready. Try: ${example}`)]);
      return;
    }
    if (!noPlay) keepPlaying(book, arcade, session);
    await serve(book, given, session, ['In another terminal, try:', `  ${example}`]);
  },
});
