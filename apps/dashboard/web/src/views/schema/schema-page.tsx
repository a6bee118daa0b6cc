import type { ReactNode } from 'react';
import { Segmented } from '../../controls/segmented.js';
import { go, useRoute } from '../../data/route.js';
import { useBook } from '../../model/book-context.js';
import { countOf } from '../../model/format.js';
import { Card } from '../../ui/card.js';
import { Code } from '../../ui/code.js';
import { PageHeader } from '../../ui/page-header.js';
import { GroupCard } from './group-card.js';
import { commandSnippet, httpSnippet, programSnippet } from './snippets.js';

export function SchemaPage(): ReactNode {
  const { info, catalog } = useBook();
  const { code = 'program' } = useRoute();
  const { timeZone = 'UTC', version = 0 } = info.schema;
  const snippets = new Map([
    ['program', ['TypeScript', () => programSnippet(catalog, info.name)] as const],
    ['commands', ['Shell', () => commandSnippet(catalog, info.name)] as const],
    ['requests', ['HTTP', () => httpSnippet(catalog, new URL('api/v1', location.href).href)] as const],
    ['schema', ['schema.json', () => JSON.stringify(info.schema, undefined, 2)] as const],
  ]);
  const tabs = (
    <Segmented
      label="Language"
      choices={Array.from(snippets, ([name, [title]]) => [name, title])}
      value={code}
      onChange={(next) => go({ code: next }, { replace: true })}
    />
  );
  const note = `${countOf(catalog.groups.length, 'group')} in ${catalog.name} · version ${version} · periods in ${timeZone}`;
  return (
    <>
      <PageHeader title="Schema" note={note}>
        <a className="button" href="api/v1/openapi.json" download>
          OpenAPI document
        </a>
      </PageHeader>
      <div className="halves">
        <div className="stack">
          {catalog.groups.map((group) => (
            <GroupCard key={group.name} group={group} />
          ))}
        </div>
        <div className="sticky">
          <Card title="Use it" actions={tabs}>
            <div className="card-body">
              <Code label={code}>{snippets.get(code)?.[1]() ?? ''}</Code>
            </div>
          </Card>
        </div>
      </div>
    </>
  );
}
