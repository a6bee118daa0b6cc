import type { ReactNode } from 'react';
import { SubjectPicker } from '../../controls/subject-picker.js';
import { useBoard, useCount } from '../../data/queries.js';
import { hrefOf, visit } from '../../data/route.js';
import { useBook } from '../../model/book-context.js';
import { leading, type Measure } from '../../model/catalog.js';
import { countOf } from '../../model/format.js';
import { Card } from '../../ui/card.js';
import { Code } from '../../ui/code.js';
import { Link } from '../../ui/link.js';
import { PageHeader } from '../../ui/page-header.js';
import { Empty, Loaded } from '../../ui/states.js';
import { BoardList } from '../board/board-list.js';
import { FlagsCard } from '../flags/flags-card.js';
import { commandSnippet } from '../schema/snippets.js';
import { ActivityCard } from './activity-card.js';
import { Headlines } from './headlines.js';

const LEADERS = 5;

function LeadersCard({ measure: { path, title, field } }: { measure: Measure }): ReactNode {
  const nobody = field.liveStreak ? 'No streak is alive' : 'Nobody has written this yet';
  const more = (
    <Link className="more" to={{ view: 'board', path }} aria-label={`Full board of ${title}`}>
      Full board
    </Link>
  );
  return (
    <Card title={title} actions={more}>
      <Loaded answer={useBoard({ path, limit: LEADERS })}>
        {(rows) => (rows.length === 0 ? <Empty title={nobody} /> : <BoardList path={path} rows={rows} />)}
      </Loaded>
    </Card>
  );
}

function FirstSteps(): ReactNode {
  const { info, catalog } = useBook();
  return (
    <Card title="Nothing here yet">
      <div className="card-body stack">
        <p className="muted">
          Write a first value and it shows here at once. You can also <Link to={{ view: 'data' }}>import a file</Link>{' '}
          or <Link to={{ view: 'schema' }}>copy code for your program</Link>.
        </p>
        <Code label="commands">{commandSnippet(catalog, info.name)}</Code>
      </div>
    </Card>
  );
}

export function OverviewPage(): ReactNode {
  const { catalog } = useBook();
  const count = useCount().data;
  const flagSets = catalog.groupsOf('flags').slice(0, 1);
  const boards = leading(catalog.numbers, 4 - flagSets.length);
  return (
    <>
      <PageHeader title="Overview" note={count !== undefined && `${countOf(count, 'subject')} of type ${catalog.name}`}>
        <SubjectPicker label="Go to a subject" onPick={(id) => visit(hrefOf({ view: 'subject', id }))}>
          Go to a subject
        </SubjectPicker>
      </PageHeader>
      {count === 0 ? (
        <FirstSteps />
      ) : (
        <>
          <Headlines count={count} />
          <div className="with-aside">
            <div className="card-grid">
              {boards.map((measure) => (
                <LeadersCard key={measure.path} measure={measure} />
              ))}
              {flagSets.map((group) => (
                <FlagsCard key={group.name} group={group} max={LEADERS} />
              ))}
            </div>
            <ActivityCard />
          </div>
        </>
      )}
    </>
  );
}
