import { type ReactNode, useState } from 'react';
import type { HistoryEntry } from '@statbook/store';
import { useHistory } from '../../data/queries.js';
import { Card } from '../../ui/card.js';
import { ChangeLine } from '../../ui/change-line.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Time } from '../../ui/time.js';

const FIRST_ENTRIES = 12;
const MAX_ENTRIES = 10_000;

function Entry({ entry }: { entry: HistoryEntry }): ReactNode {
  const { at, source, reason } = entry;
  return (
    <li>
      <ChangeLine change={entry} />
      {reason !== undefined && <q dir="auto">{reason}</q>}
      <small className="muted">
        <Time at={at} /> · {source}
      </small>
    </li>
  );
}

export function HistoryCard({ id }: { id: string }): ReactNode {
  const [limit, setLimit] = useState(FIRST_ENTRIES);
  return (
    <Card title="History">
      <Loaded answer={useHistory({ id, limit })}>
        {(entries) =>
          entries.length === 0 ? (
            <Empty title="No history">
              It keeps edits made here, updates with a reason, and fields with <code>history: true</code>.
            </Empty>
          ) : (
            <>
              <ol className="history">
                {entries.map((entry) => (
                  <Entry key={entry.cursor} entry={entry} />
                ))}
              </ol>
              {entries.length === limit && limit < MAX_ENTRIES && (
                <div className="card-footer">
                  <button className="button" onClick={() => setLimit(Math.min(MAX_ENTRIES, limit * 3))}>
                    Show older
                  </button>
                </div>
              )}
            </>
          )
        }
      </Loaded>
    </Card>
  );
}
