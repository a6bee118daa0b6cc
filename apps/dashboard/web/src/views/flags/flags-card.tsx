import type { ReactNode } from 'react';
import { formatPath, type Group } from '@statbook/core/internal/model';
import { useFirst } from '../../controls/paging.js';
import { matches } from '../../controls/picker.js';
import { countMembers, totalsOrOutline } from '../../data/outline.js';
import { useCount, useTotals } from '../../data/queries.js';
import type { Route } from '../../data/route.js';
import { useCatalog } from '../../model/book-context.js';
import { writeFilter } from '../../model/clauses.js';
import { formatNumber, formatShare } from '../../model/format.js';
import { Amount } from '../../ui/amount.js';
import { Card } from '../../ui/card.js';
import { Link } from '../../ui/link.js';
import { Empty, Loaded } from '../../ui/states.js';

const FIRST_FLAGS = 100;

export const holdersOf = (path: string): Route => ({ view: 'subjects', where: writeFilter([{ test: 'all', path }]) });

interface FlagsCardProps {
  readonly group: Group;
  /** Shows only this many, briefly, with a link to the rest. */
  readonly max?: number;
  readonly search?: string | undefined;
  readonly isRarestFirst?: boolean;
}

/** The flags of a set as ranked bars. Each leads to its holders. */
export function FlagsCard({ group, max, search = '', isRarestFirst = false }: FlagsCardProps): ReactNode {
  const catalog = useCatalog();
  const [totals, of] = [useTotals(group.name), useCount().data];
  const known = totalsOrOutline(group, totals);
  const flags = (known?.members ?? [])
    .map(({ name, totals: [total] }) => ({ name, count: total?.value ?? 0, ...catalog.memberOptions(group, name) }))
    .filter(({ name, label }) => matches(search, name, label))
    .sort((left, right) => (isRarestFirst ? left.count - right.count : right.count - left.count));
  const [shown, footer] = useFirst(flags, max ?? FIRST_FLAGS);
  const isBrief = max !== undefined;

  const more = isBrief && (
    <Link className="more" to={{ view: 'flags' }}>
      All flags
    </Link>
  );
  const note = !isBrief && known && countMembers(known, 'flag');
  const advice = search === '' ? 'A flag of an open set shows here once a subject has it.' : 'Try fewer letters.';
  return (
    <Card title={catalog.groupTitle(group)} note={note} actions={more}>
      <Loaded answer={totals} early={known}>
        {() =>
          shown.length === 0 ? (
            <Empty title="No flags">{advice}</Empty>
          ) : (
            <ol className={isBrief ? 'flag-bars' : 'flag-bars roomy'}>
              {shown.map(({ name, label, description, count }) => (
                <li key={name}>
                  <Link to={holdersOf(formatPath('flags', group.name, '', name, ''))}>
                    <span>
                      <bdi className="clip">{label ?? name}</bdi>
                      {!isBrief && description !== undefined && <small className="clip muted">{description}</small>}
                    </span>
                    <span className="meter" style={{ '--fill': of ? Math.min(1, count / of) : 0 }} />
                    <span className="holders">
                      {totals.isPending ? <span className="pending" /> : <Amount value={count} />}
                      {!isBrief && of !== undefined && <span className="muted"> of {formatNumber(of)}</span>}
                    </span>
                    <span className="share">{of !== undefined && !totals.isPending && formatShare(count, of)}</span>
                  </Link>
                </li>
              ))}
            </ol>
          )
        }
      </Loaded>
      {!isBrief && footer}
    </Card>
  );
}
