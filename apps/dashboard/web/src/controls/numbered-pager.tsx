import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { go } from '../data/route.js';
import { formatNumber } from '../model/format.js';

/** The `offset` of an address. Anything but a whole number is the first page. */
export const readOffset = (text = ''): number => (/^\d+$/.test(text) ? Number(text) : 0);

interface NumberedPagerProps {
  readonly offset: number;
  readonly pageRows: number;
  /** How many rows there are in all, once that is known. */
  readonly total: number | undefined;
  readonly hasMore: boolean;
}

/** Moves the `offset` of the address, by a page or to any page. */
export function NumberedPager({ offset, pageRows, total, hasMore }: NumberedPagerProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  if (offset === 0 && !hasMore) return null;
  const page = Math.ceil(offset / pageRows) + 1;
  const pages = total === undefined ? undefined : Math.max(1, Math.ceil(total / pageRows));

  const turn = (to: number): void => {
    const skipped = (Math.min(to, pages ?? to) - 1) * pageRows;
    go({ offset: skipped > 0 ? String(skipped) : undefined });
    setTyped(undefined);
    scrollTo(0, 0);
  };
  return (
    <nav className="card-footer" aria-label="Pages">
      <form
        className="page-number"
        onSubmit={(event) => {
          event.preventDefault();
          turn(Number(typed ?? page));
        }}
      >
        <label>
          Page{' '}
          <input
            type="number"
            enterKeyHint="go"
            required
            min={1}
            value={typed ?? page}
            onChange={({ target }) => setTyped(target.value)}
          />
        </label>
        {pages !== undefined && <span>of {formatNumber(pages)}</span>}
      </form>
      <button className="button" disabled={offset === 0} onClick={() => turn(page - 1)}>
        <ChevronLeft aria-hidden /> <span className="wide-only">Previous</span>
      </button>
      <button className="button" disabled={!hasMore} onClick={() => turn(page + 1)}>
        <span className="wide-only">Next</span> <ChevronRight aria-hidden />
      </button>
    </nav>
  );
}
