import type { ReactNode } from 'react';
import { formatNumber } from '../../model/format.js';

/** A place on a board, as wide as the `last` place shown, so that the names line up. */
export function Rank({ rank, last = rank }: { rank: number; last: number | undefined }): ReactNode {
  return (
    <span className="rank" data-rank={rank} style={{ width: `${formatNumber(last).length}ch` }}>
      {formatNumber(rank)}
    </span>
  );
}
