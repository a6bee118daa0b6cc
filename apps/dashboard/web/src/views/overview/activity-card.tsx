import { type ReactNode, useMemo } from 'react';
import type { LiveActivity } from '../../../../src/protocol/messages.js';
import { useLiveActivity } from '../../data/live-activity.js';
import { useActivity } from '../../data/queries.js';
import { useCatalog } from '../../model/book-context.js';
import { leading } from '../../model/catalog.js';
import { Card } from '../../ui/card.js';
import { ChangeChip, type ValueChange } from '../../ui/change-chip.js';
import { Empty, Loaded } from '../../ui/states.js';
import { SubjectLink } from '../../ui/subject-link.js';
import { Time } from '../../ui/time.js';

const MAX_SUBJECTS = 10;

type Entry = Omit<LiveActivity, 'type'>;

function ActivityList({ entries }: { entries: readonly Entry[] }): ReactNode {
  const catalog = useCatalog();
  const fields = useMemo(() => leading(catalog.numbers, Infinity).map(({ field }) => field), [catalog]);
  // Only one line of changes fits, so flags come first and then the leading numbers.
  const placeOf = ({ path, after }: ValueChange): number => {
    const field = catalog.tryDescribe(path)?.field;
    return after === true || field === undefined ? -1 : fields.indexOf(field);
  };
  const latest = entries.filter((entry, index) => entries.findIndex(({ id }) => id === entry.id) === index);
  const shown = latest.filter(({ isErased }) => isErased !== true).slice(0, MAX_SUBJECTS);
  if (shown.length === 0) return <Empty title="All quiet">Changes from any program show here as they happen.</Empty>;
  return (
    <ol className="activity" tabIndex={0} aria-label="Recent changes">
      {shown.map(({ id, label, at, changes }) => (
        <li key={id}>
          <SubjectLink id={id} label={label} />
          <Time at={at} />
          <div className="shifts">
            {changes
              .toSorted((left, right) => placeOf(left) - placeOf(right))
              .map((change) => (
                <ChangeChip key={change.path} {...change} />
              ))}
          </div>
        </li>
      ))}
    </ol>
  );
}

/** The subjects that changed last, each with its latest change. */
export function ActivityCard(): ReactNode {
  const { name } = useCatalog();
  const live = useLiveActivity().filter(({ type }) => type === name);
  const earlier = useActivity();
  return (
    <div className="matches-height">
      <Card title="Recent activity">
        {live.length > 0 || earlier.data !== undefined ? (
          <ActivityList entries={[...live, ...(earlier.data ?? [])]} />
        ) : (
          <Loaded answer={earlier}>{() => null}</Loaded>
        )}
      </Card>
    </div>
  );
}
