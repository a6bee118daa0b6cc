import { type ReactNode, useMemo } from 'react';
import { StatbookError } from '@statbook/core';
import { compileSchema } from '@statbook/core/internal/model';
import type { AboutResponse } from '../../../src/protocol/messages.js';
import { useLive, useRollover } from '../data/live.js';
import { useBookInfo } from '../data/queries.js';
import { useRoute } from '../data/route.js';
import { BookContext } from '../model/book-context.js';
import { Catalog } from '../model/catalog.js';
import { Empty, Problem } from '../ui/states.js';
import { Boundary } from './boundary.js';
import { Sidebar } from './sidebar.js';
import { SignIn } from './sign-in.js';
import { viewNamed } from './views.js';

const WARNINGS = {
  offline:
    'Disconnected, so these figures may be out of date. Check that the server is running; the page reconnects by itself.',
  unreadable: 'The server cannot read the book just now. Check the database; the page carries on when it is back.',
};

function Workspace({ info, skewMs }: { info: AboutResponse; skewMs: number }): ReactNode {
  const route = useRoute();
  const connection = useLive();
  const model = useMemo(() => compileSchema(info.schema), [info.schema]);
  const asked = route.type === undefined ? undefined : model.types.get(route.type);
  const type = asked ?? [...model.types.values()][0];
  const catalog = useMemo(() => type && new Catalog(type, model.schema.records[type.name] ?? {}), [model, type]);
  const book = useMemo(() => catalog && { info, catalog, nowMs: () => Date.now() + skewMs }, [info, catalog, skewMs]);
  useRollover(book);

  if (book === undefined) {
    return (
      <main className="doorstep">
        <Empty title="This book has no record type yet">
          Declare one with <code>statbook schema apply</code>, or make one with <code>statbook import --infer</code>.
        </Empty>
      </main>
    );
  }
  const view = viewNamed(route.view);
  return (
    <BookContext value={book}>
      <button className="skip button primary" onClick={() => document.querySelector('main')?.focus()}>
        Skip to the content
      </button>
      <Sidebar current={view} connection={connection} />
      <main tabIndex={-1}>
        {(connection === 'offline' || connection === 'unreadable') && (
          <p className="banner" role="alert">
            {WARNINGS[connection]}
          </p>
        )}
        <Boundary key={`${type?.name} ${view.name}`} route={route}>
          {route.type !== undefined && asked === undefined ? (
            <Problem>This book has no record type “{route.type}”. Choose one from the menu.</Problem>
          ) : (
            <view.Page />
          )}
        </Boundary>
      </main>
    </BookContext>
  );
}

export function App(): ReactNode {
  const { data, dataUpdatedAt, error, refetch } = useBookInfo();
  if (error instanceof StatbookError && error.code === 'UNAUTHORIZED') return <SignIn />;
  if (data !== undefined) return <Workspace info={data} skewMs={data.nowMs - dataUpdatedAt} />;
  return (
    <main className="doorstep">
      {error !== null && (
        <Problem>
          {error.message}{' '}
          <button className="text-button" onClick={() => void refetch()}>
            Try again
          </button>
        </Problem>
      )}
    </main>
  );
}
