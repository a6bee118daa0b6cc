import type { ReactNode } from 'react';
import type { Field } from '@statbook/core/internal/model';
import { NumberedPager } from '../../controls/numbered-pager.js';
import { type BoardQuery, useBoard } from '../../data/queries.js';
import { useCatalog } from '../../model/book-context.js';
import { fieldTitle } from '../../model/catalog.js';
import { Empty, Loaded } from '../../ui/states.js';
import { BoardList } from './board-list.js';
import { BoardTable } from './board-table.js';

const PAGE_ROWS = 25;
const AROUND_ROWS = 15;

interface BoardRowsProps {
  readonly query: Omit<BoardQuery, 'limit' | 'offset'>;
  readonly offset: number;
  /** How many subjects are ranked, once that is known. */
  readonly total: number | undefined;
}

function howToJoin({ liveStreak, sources }: Field): string {
  if (liveStreak) return `A streak leaves the board once a whole ${liveStreak.every} is missed.`;
  return `A subject joins a board by writing ${sources.map(fieldTitle).join(' or ') || 'its number'}.`;
}

function NoRows({ query: { path, id, where }, offset }: Omit<BoardRowsProps, 'total'>): ReactNode {
  const { field } = useCatalog().describe(path);
  if (id === undefined && offset > 0) return <Empty title="The board ends before this page">Go back a page.</Empty>;
  return (
    <Empty title={id === undefined ? 'Nobody is on this board' : `${id} is not on this board`}>
      {where ? 'Loosen the filter, or choose another period.' : howToJoin(field)}
    </Empty>
  );
}

/** A page stays on screen until the next has come, so give this a new `key` whenever `query` changes. */
export function BoardRows({ query, offset, total }: BoardRowsProps): ReactNode {
  const { path, id, with: columns = [] } = query;
  // One row more than a page tells whether another page follows.
  const page = id === undefined ? { offset, limit: PAGE_ROWS + 1 } : { limit: AROUND_ROWS };
  const answer = useBoard({ ...query, ...page }, { keepsPrevious: true });
  return (
    <Loaded answer={answer} rows={12}>
      {(rows) => {
        const shown = { path, rows: rows.slice(0, PAGE_ROWS), marked: id };
        return (
          <>
            <div aria-busy={answer.isPlaceholderData}>
              {rows.length === 0 ? (
                <NoRows query={query} offset={offset} />
              ) : columns.length === 0 ? (
                <BoardList {...shown} showsIds />
              ) : (
                <BoardTable {...shown} columns={columns} />
              )}
            </div>
            {id === undefined && (
              <NumberedPager offset={offset} pageRows={PAGE_ROWS} total={total} hasMore={rows.length > PAGE_ROWS} />
            )}
          </>
        );
      }}
    </Loaded>
  );
}
