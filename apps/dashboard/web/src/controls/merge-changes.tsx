import type { ReactNode } from 'react';
import type { Change } from '@statbook/core';
import { useCatalog } from '../model/book-context.js';
import type { Catalog } from '../model/catalog.js';
import { countOf } from '../model/format.js';
import { ChangeLine } from '../ui/change-line.js';
import type { Named } from '../ui/subject-link.js';

const MAX_SHOWN = 200;

/** In the order of the schema. Periods are left out, since a year of days would bury the few numbers that people check. */
function allTimeOf(catalog: Catalog, changes: readonly Change[]): Change[] {
  const placed = changes.flatMap((change) => {
    const measure = catalog.tryDescribe(change.path);
    return measure?.period === '' ? [{ change, place: catalog.type.fields.indexOf(measure.field) }] : [];
  });
  return placed.toSorted((left, right) => left.place - right.place).map(({ change }) => change);
}

interface MergeChangesProps {
  readonly from: string;
  readonly into: Named;
  readonly changes: readonly Change[];
}

/** What a merge does to the subject that stays. */
export function MergeChanges({ from, into, changes }: MergeChangesProps): ReactNode {
  const allTime = allTimeOf(useCatalog(), changes);
  const shown = (allTime.length > 0 ? allTime : changes).slice(0, MAX_SHOWN);
  const unlisted = changes.length - shown.length;
  const where = shown.length === allTime.length ? 'in periods' : 'too';
  return (
    <>
      <p role="status">
        <code>{from}</code> is folded into{' '}
        <b>
          <bdi>{into.label ?? into.id}</bdi>
        </b>{' '}
        and erased, and its history moves over. This cannot be undone.
      </p>
      {changes.length === 0 ? (
        <p className="muted">No value changes.</p>
      ) : (
        <ul className="merge-changes" tabIndex={0} aria-label="Changes">
          {shown.map((change) => (
            <li key={change.path}>
              <ChangeLine change={change} />
            </li>
          ))}
          {unlisted > 0 && (
            <li className="muted">{`${countOf(unlisted, 'more value changes', 'more values change')} ${where}.`}</li>
          )}
        </ul>
      )}
    </>
  );
}
