import type { Value } from '@statbook/core';
import type { Model } from '@statbook/core/internal/model';
import type { BookEvent } from '@statbook/store';
import { formatValue } from '../output/format.js';
import { safe } from '../output/safe-text.js';
import type { Screen } from '../output/screen.js';
import { formatTime } from '../output/time.js';
import { shownAt } from '../output/time-value.js';
import { padEnd } from '../output/width.js';

/** Events come one by one, so no table can measure them all. Most paths fit in this. */
const PATH_WIDTH = 34;

const NOTICES = {
  schema: 'The schema changed.',
  gap: 'Some changes are not shown: they came too fast, or from bulk work.',
};

export function eventView(screen: Screen, event: Exclude<BookEvent, { kind: 'error' }>, model: Model): string[] {
  const { paint, isTerminal } = screen;
  if (!('id' in event)) return [isTerminal ? paint.yellow(NOTICES[event.kind]) : event.kind];
  const [time, type, id] = [formatTime(event.at, model.calendar.timeZone, screen), safe(event.type), safe(event.id)];
  const changes = event.kind === 'change' ? event.changes : [];
  const recordType = model.types.get(event.type);
  const textOf = (path: string, value: Value): string => {
    const shown = recordType === undefined ? value : shownAt(screen, recordType, path, value);
    return typeof shown === 'string' ? shown : formatValue(shown, screen);
  };
  const rows = changes.map(
    ({ path, before, after }) => [safe(path), textOf(path, before), textOf(path, after)] as const,
  );
  if (!isTerminal) return (rows.length > 0 ? rows : [[]]).map((row) => [event.kind, time, type, id, ...row].join('\t'));
  return [
    `${paint.dim(time)}  ${type} ${paint.bold(id)}${event.kind === 'delete' ? paint.red(' erased') : ''}`,
    ...rows.map(([path, before, after]) => `  ${padEnd(path, PATH_WIDTH)}  ${paint.dim(`${before} →`)} ${after}`),
  ];
}
