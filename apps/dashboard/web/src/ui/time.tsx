import type { ReactNode } from 'react';
import { useBook } from '../model/book-context.js';
import { formatAgo } from '../model/format.js';
import { formatExactTime } from '../model/times.js';
import { useRedraw } from './redraw.js';

/** How long ago, kept current, with the exact time on hover. */
export function Time({ at }: { at: string }): ReactNode {
  const [timeMs, nowMs] = [Date.parse(at), useBook().nowMs()];
  useRedraw(nowMs - timeMs < 60_000 ? 5000 : 60_000);
  return (
    <time dateTime={at} title={formatExactTime(timeMs)}>
      {formatAgo(timeMs, nowMs)}
    </time>
  );
}
