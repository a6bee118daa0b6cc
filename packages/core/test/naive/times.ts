import { DAY_MS, HOUR_MS, MINUTE_MS, timeOf } from './calendar.js';

export const durationMs = (text) => parseInt(text) * { s: 1000, m: MINUTE_MS, h: HOUR_MS, d: DAY_MS }[text.at(-1)];

export const isFromNow = (given) => typeof given === 'string' && /^now($|[+-])/.test(given);

/** Whether a side of a comparison is a path, and not a number or a time. */
export const isPath = (side) => typeof side === 'string' && !isFromNow(side) && !/^\d/.test(side);

/** A time in any of its forms, as milliseconds. A number or a flag stays as it is. */
export function resolved(given, atMs, timeZone) {
  if (typeof given === 'number' || typeof given === 'boolean') return given;
  if (!isFromNow(given)) return timeOf(given, timeZone);
  return given === 'now' ? atMs : atMs + durationMs(given.slice('now'.length));
}
