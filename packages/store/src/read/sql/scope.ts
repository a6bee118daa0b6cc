import type { Clock } from '@statbook/core/internal/model';
import { readRevision, type TypeInBook } from '../../catalog/catalog.js';
import type { Database, ReadSession } from '../../db/database.js';

/** What a query of one record type is planned and run with. */
export interface QueryScope extends TypeInBook {
  readonly database: Database;
  /** Of the schema that `view` and `stored` belong to. */
  readonly revision: number;
  readonly clock: Clock;
}

/** Thrown by a read that finds the book at another revision than it was planned for. */
export class StaleCatalogError extends Error {}

export function checkRevision(scope: QueryScope, revision: number | undefined): void {
  if (revision !== scope.revision) throw new StaleCatalogError();
}

/** A query about more subjects than this, by name, is a scan. */
export const MAX_IDS_READ_AT_ONCE = 1000;

/** Runs queries on one snapshot: `read` for those that an index answers at once, `scan` for the rest. */
export function inSnapshot<T>(
  scope: QueryScope,
  mode: 'read' | 'scan',
  work: (session: ReadSession) => Promise<T>,
): Promise<T> {
  return scope.database[mode](async (session) => {
    checkRevision(scope, (await session.run(readRevision))[0]?.revision);
    return work(session);
  });
}
