import { Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import { useBook } from '../../model/book-context.js';
import { formatWait } from '../../model/format.js';
import { formatExactTime } from '../../model/times.js';
import { useRedraw } from '../../ui/redraw.js';

const REDRAW_MS = 1000;

interface CooldownProps {
  readonly until: string;
  /** Shows only its sign, as in a cell of a table. */
  readonly isBrief?: boolean;
  /** What takes its place once it is over. */
  readonly children?: ReactNode;
}

/** Counts a cooldown down. */
export function Cooldown({ until, isBrief = false, children }: CooldownProps): ReactNode {
  useRedraw(REDRAW_MS);
  const endMs = Date.parse(until);
  const waitMs = endMs - useBook().nowMs();
  if (waitMs <= 0) return children;
  return (
    <span className="cooldown" title={`In its cooldown until ${formatExactTime(endMs)}`}>
      <Hourglass aria-hidden />{' '}
      <span className={isBrief ? 'unseen' : undefined}>Cooldown: {formatWait(waitMs)} left</span>
    </span>
  );
}
