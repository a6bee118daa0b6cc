import { DAY_MS } from './calendar.js';

let turn = 0;

/** When something was written. */
export const nextMoment = (clockMs) => ({ turn: ++turn, clockMs });

/** The order of writing, except that what was written under a clock far ahead stands behind. */
export const byMoment = (a, b) =>
  Math.abs(a.clockMs - b.clockMs) > 30 * DAY_MS ? a.clockMs - b.clockMs : a.turn - b.turn;

export const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
