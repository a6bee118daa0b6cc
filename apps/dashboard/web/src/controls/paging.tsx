import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { currentTrail, go, useRoute } from '../data/route.js';
import { formatNumber } from '../model/format.js';

/** Moves the `after` of the address. `next` is the last row's key, if more rows follow. */
export function Pager({ next }: { next: string | undefined }): ReactNode {
  const { after } = useRoute();
  const trail = currentTrail();
  if (after === undefined && next === undefined) return null;
  const turn = (to: string | undefined, before: readonly string[]): void => {
    go({ after: to }, { trail: before });
    scrollTo(0, 0);
  };
  return (
    <nav className="card-footer" aria-label="Pages">
      <button className="button" disabled={after === undefined} onClick={() => turn(trail.at(-1), trail.slice(0, -1))}>
        <ChevronLeft aria-hidden /> {after !== undefined && trail.length === 0 ? 'First page' : 'Previous'}
      </button>
      <button className="button" disabled={next === undefined} onClick={() => turn(next, [...trail, after ?? ''])}>
        Next <ChevronRight aria-hidden />
      </button>
    </nav>
  );
}

/** The first items of a long list, and a footer that shows more of them. */
export function useFirst<Item>(items: readonly Item[], step: number): readonly [readonly Item[], ReactNode] {
  const [count, setCount] = useState(step);
  const footer = items.length > count && (
    <div className="card-footer">
      <span className="muted">
        {formatNumber(count)} of {formatNumber(items.length)}
      </span>
      <button className="button" onClick={() => setCount(count * 3)}>
        Show more
      </button>
    </div>
  );
  return [items.slice(0, count), footer];
}
