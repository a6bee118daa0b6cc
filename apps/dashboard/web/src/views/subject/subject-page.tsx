import { type ReactNode, useState } from 'react';
import { useSubject } from '../../data/queries.js';
import { useRoute } from '../../data/route.js';
import { useBook } from '../../model/book-context.js';
import { Link } from '../../ui/link.js';
import { PageHeader } from '../../ui/page-header.js';
import { Empty, Loaded } from '../../ui/states.js';
import { Avatar } from '../../ui/subject-link.js';
import { Time } from '../../ui/time.js';
import { CountersCard } from './counters-card.js';
import { useEditing } from './edits.js';
import { FlagTiles } from './flag-tiles.js';
import { HistoryCard } from './history-card.js';
import { MatrixCard } from './matrix-card.js';
import { SubjectActions } from './subject-actions.js';

const CARDS = { counters: CountersCard, flags: FlagTiles, matrix: MatrixCard };

function OneSubject({ id }: { id: string }): ReactNode {
  const { info, catalog } = useBook();
  const answer = useSubject(id);
  const editing = useEditing();
  const { label, exists, lastChanged } = answer.data ?? {};
  const [hasExisted, setExisted] = useState(false);
  if (exists === true && !hasExisted) setExisted(true);
  const isGone = hasExisted && exists === false;
  const note = (
    <>
      {catalog.name} <code>{id}</code>
      {exists === false && !isGone && ' · nothing is stored under this id yet'}
      {lastChanged !== undefined && (
        <>
          {' · changed '}
          <Time at={lastChanged} />
        </>
      )}
    </>
  );
  return (
    <>
      <PageHeader title={label ?? id} note={note} icon={<Avatar id={id} label={label} />}>
        {exists && !info.readOnly && <SubjectActions id={id} label={label} />}
      </PageHeader>
      {isGone && (
        <p className="banner" role="alert">
          This subject has been deleted, or merged into another. A value written here would make it anew.
        </p>
      )}
      <Loaded answer={answer} rows={10}>
        {(detail) => (
          <div className="with-aside">
            <div className="stack">
              {catalog.groups.map((group) => {
                const GroupCard = CARDS[group.kind];
                return (
                  <GroupCard
                    key={group.name}
                    group={group}
                    subject={{ id, detail, editing: info.readOnly ? undefined : editing }}
                  />
                );
              })}
            </div>
            <HistoryCard id={id} />
          </div>
        )}
      </Loaded>
    </>
  );
}

export function SubjectPage(): ReactNode {
  const { id } = useRoute();
  if (id !== undefined) return <OneSubject key={id} id={id} />;
  return (
    <Empty title="This address names no subject">
      <Link to={{ view: 'subjects' }}>Choose one from the list</Link>
    </Empty>
  );
}
