import { DAY_MS, HOUR_MS, MINUTE_MS, wallClockMs } from '../naive/calendar.js';

// Just before summer time ends, before a year with 53 weeks ends, before summer time begins, and before a leap day.
const STARTS = [
  '2026-10-22T09:00Z',
  '2026-10-24T21:50Z',
  '2026-12-27T21:00Z',
  '2026-12-31T09:50Z',
  '2027-03-12T12:00Z',
  '2028-02-26T22:00Z',
];
/** What has expired is swept only once this many readings of the clock, a minute or more apart, agree that it has. */
const READINGS = 3;
/** Further than any script's own clock gets. */
const TRIP_MS = 20_000 * DAY_MS;

function drawStepMs(random) {
  const upTo = (mostMs) => random.whole(1, mostMs);
  return random.weighted(
    [4, () => 0],
    [8, () => upTo(2000)],
    [3, () => upTo(2 * MINUTE_MS)],
    [2, () => upTo(20 * MINUTE_MS)],
    [2, () => upTo(2 * HOUR_MS)],
    [3, () => upTo(1.5 * DAY_MS)],
    [0.7, () => upTo(12 * DAY_MS)],
    [0.1, () => upTo(80 * DAY_MS)],
    [1, () => -upTo(20 * MINUTE_MS)],
    [2, () => -upTo(9 * DAY_MS)],
  );
}

/** The first whole hour after the zone's clocks next change, or its year does. */
export function nextTurnMs(nowMs, timeZone) {
  const stateAt = (timeMs) => {
    const shownMs = wallClockMs(timeMs, timeZone);
    return `${shownMs - timeMs} ${new Date(shownMs).getUTCFullYear()}`;
  };
  let timeMs = nowMs - (nowMs % HOUR_MS);
  for (const stepMs of [DAY_MS, HOUR_MS]) while (stateAt(timeMs + stepMs) === stateAt(timeMs)) timeMs += stepMs;
  return timeMs + HOUR_MS;
}

/** A clock that mostly creeps, and now and then jumps either way. */
export class Clock {
  #readings = [];
  #tripsAhead = 0;

  constructor(random) {
    this.random = random;
    this.#moveTo(Date.parse(random.pick(STARTS)));
  }

  now = () => this.nowMs;

  /** The latest time that it has shown, but for its trips years ahead. */
  get latestMs() {
    return Math.max(...this.#readings) + MINUTE_MS;
  }

  move(stepMs = drawStepMs(this.random)) {
    const earliestMs = Math.min(this.nowMs, this.#earliestMs());
    this.#moveTo(Math.max(this.nowMs + stepMs, earliestMs));
  }

  /** Moves past every time that it has shown. Two records in memory agree on what came later only from there on. */
  catchUp() {
    this.#moveTo(this.latestMs);
  }

  /** Runs `act` under a clock that is years ahead. It does so only twice, since a clock that is often wrong is believed. */
  yearsAhead(act) {
    if (this.#tripsAhead === 2) return;
    const rightMs = this.nowMs;
    this.nowMs += ++this.#tripsAhead * TRIP_MS;
    act();
    this.nowMs = rightMs;
  }

  /** Further back, what has been swept would be due again, or the order of ties would no longer be that of writing. */
  #earliestMs() {
    const latestReadings = this.#readings.toSorted((a, b) => b - a).slice(0, READINGS);
    return Math.max(latestReadings.at(-1) + MINUTE_MS, latestReadings[0] - 25 * DAY_MS);
  }

  #moveTo(timeMs) {
    if (Math.floor(timeMs / MINUTE_MS) !== Math.floor(this.nowMs / MINUTE_MS)) this.#readings.push(timeMs);
    this.nowMs = timeMs;
  }
}
