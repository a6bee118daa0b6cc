import type { Clock } from '@statbook/core/internal/model';
import { type Catalog, readRevision, StaleCatalogError, typeIn, type TypeInBook } from '../../catalog/catalog.js';
import type { ReadSession } from '../../db/database.js';
import type { Engine } from '../../write/queue/writer.js';

/** What a question about one record type is planned with. */
export interface QueryScope extends TypeInBook {
  readonly engine: Engine;
  readonly catalog: Catalog;
  readonly clock: Clock;
}

/** Asks under the book's present schema: again, if that turns out to have changed. */
export function inScope<T>(engine: Engine, type: string, question: (scope: QueryScope) => Promise<T>): Promise<T> {
  return engine.withCatalog((catalog) => {
    const { view, stored } = typeIn(catalog, type);
    const nowMs = engine.nowMs();
    return question({ engine, catalog, view, stored, clock: { calendar: view.calendar, nowMs, atMs: nowMs } });
  });
}

export function checkRevision({ catalog }: QueryScope, revision: number | undefined): void {
  if (revision !== catalog.revision) throw new StaleCatalogError();
}

/** Runs queries on one snapshot: `read` for those that an index answers at once, `scan` for the rest. */
export function inSnapshot<T>(
  scope: QueryScope,
  mode: 'read' | 'scan',
  work: (session: ReadSession) => Promise<T>,
): Promise<T> {
  return scope.engine.database[mode](async (session) => {
    checkRevision(scope, (await session.run(readRevision))[0]?.revision);
    return work(session);
  });
}
