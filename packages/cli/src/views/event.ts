import type { BookEvent } from '@statbook/store';
import { formatValue } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import type { Screen } from '../output/screen.js';
import { formatTime } from '../output/time.js';
import { padEnd } from '../output/width.js';

/** Events come one by one, so no table can measure them all. Most paths fit in this. */
const PATH_WIDTH = 34;

const NOTICES = {
  schema: 'The schema changed.',
  gap: 'Some changes are not shown: they came too fast, or from bulk work.',
};

export function eventView(screen: Screen, event: Exclude<BookEvent, { kind: 'error' }>, timeZone: string): string[] {
  const { paint, isTerminal } = screen;
  if (!('id' in event)) return [isTerminal ? paint.yellow(NOTICES[event.kind]) : event.kind];
  const [time, type, id] = [formatTime(event.at, timeZone, screen), safe(event.type), safe(event.id)];
  const changes = event.kind === 'change' ? event.changes : [];
  const rows = changes.map(
    ({ path, before, after }) => [safe(path), formatValue(before, screen), formatValue(after, screen)] as const,
  );
  if (!isTerminal) return (rows.length > 0 ? rows : [[]]).map((row) => [event.kind, time, type, id, ...row].join('\t'));
  return [
    `${paint.dim(time)}  ${type} ${paint.bold(id)}${event.kind === 'delete' ? paint.red(' erased') : ''}`,
    ...rows.map(([path, before, after]) => `  ${padEnd(path, PATH_WIDTH)}  ${paint.dim(`${before} →`)} ${after}`),
  ];
}
