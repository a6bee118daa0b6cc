import { type ReactNode, useState } from 'react';
import type { HistoryEntry } from '@statbook/store';
import { useHistory } from '../../data/queries.js';
import { useCatalog } from '../../model/book-context.js';
import { formatPathTitle, formatValue } from '../../model/format.js';
import { Card } from '../../ui/card.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Time } from '../../ui/time.js';

const FIRST_ENTRIES = 12;
const MAX_ENTRIES = 10_000;

function Entry({ entry: { at, path, before, after, source, reason } }: { entry: HistoryEntry }): ReactNode {
  const catalog = useCatalog();
  const field = catalog.tryDescribe(path)?.field;
  return (
    <li>
      <div className="history-change">
        <bdi className="clip" title={path}>
          {formatPathTitle(catalog, path)}
        </bdi>
        <span className={field?.isTime ? 'amount date' : 'amount'}>
          <span className="muted">{formatValue(before, field)} → </span>
          {formatValue(after, field)}
        </span>
      </div>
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
