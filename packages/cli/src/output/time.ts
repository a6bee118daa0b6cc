import type { Screen } from './screen.js';

const formats = new Map<string, Intl.DateTimeFormat>();

/** An ISO 8601 time: to the second in the book's zone on a terminal, and as it is in a pipe. */
export function formatTime(time: string, timeZone: string, { isTerminal }: Screen): string {
  if (!isTerminal) return time;
  // Swedish dates are written as ISO 8601 writes them.
  const format =
    formats.get(timeZone) ?? new Intl.DateTimeFormat('sv-SE', { timeZone, dateStyle: 'short', timeStyle: 'medium' });
  formats.set(timeZone, format);
  return format.format(new Date(time));
}
