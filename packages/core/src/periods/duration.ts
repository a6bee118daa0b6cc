import { DAY_MS, HOUR_MS, MINUTE_MS } from './period.js';

const DURATION = /^(\d+)([smhd])$/;
const UNIT_MS: Readonly<Record<string, number>> = { s: 1000, m: MINUTE_MS, h: HOUR_MS, d: DAY_MS };
/** A hundred years, so that no duration leads out of the years that have names. */
const MAX_DURATION_MS = 36_525 * DAY_MS;

export const DURATION_FORM = 'a whole number and "s", "m", "h" or "d", up to 100 years';

/** The milliseconds of `60s`, `10m`, `2h` or `1d`. Undefined for anything else. */
export function parseDuration(text: unknown): number | undefined {
  const [, count, unit = ''] = (typeof text === 'string' && DURATION.exec(text)) || [];
  const durationMs = Number(count) * (UNIT_MS[unit] ?? NaN);
  return durationMs <= MAX_DURATION_MS ? durationMs : undefined;
}

/** How far `now`, `now+10m` or `now-1d` lies after now, in milliseconds. Undefined for anything else. */
export function parseOffset(text: unknown): number | undefined {
  if (text === 'now') return 0;
  if (typeof text !== 'string' || !/^now[+-]/.test(text)) return undefined;
  const durationMs = parseDuration(text.slice('now+'.length));
  return durationMs !== undefined && text.startsWith('now-') ? 0 - durationMs : durationMs;
}

/** The text that `parseOffset` reads as this offset. */
export const formatOffset = (offsetMs: number): string =>
  offsetMs === 0 ? 'now' : `now${offsetMs < 0 ? '-' : '+'}${Math.abs(offsetMs) / 1000}s`;
