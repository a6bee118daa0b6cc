import { type ReactNode, useEffect, useReducer } from 'react';
import { useBook } from '../model/book-context.js';
import { formatAgo } from '../model/format.js';

/** How long ago, kept current, with the exact time on hover. */
export function Time({ at }: { at: string }): ReactNode {
  const [time, nowMs] = [new Date(at), useBook().nowMs()];
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const everyMs = nowMs - time.getTime() < 60_000 ? 5000 : 60_000;
  useEffect(() => {
    const timer = setInterval(redraw, everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
  return (
    <time dateTime={at} title={time.toLocaleString(undefined, { dateStyle: 'full', timeStyle: 'long' })}>
      {formatAgo(time.getTime(), nowMs)}
    </time>
  );
}
