import type { ReactNode } from 'react';
import { SearchBox } from '../../controls/search-box.js';
import { Segmented } from '../../controls/segmented.js';
import { refine, useRoute } from '../../data/route.js';
import { useCatalog } from '../../model/book-context.js';
import { PageHeader } from '../../ui/page-header.js';
import { Empty } from '../../ui/states.js';
import { FlagsCard } from './flags-card.js';

export function FlagsPage(): ReactNode {
  const { search, order = 'desc' } = useRoute();
  const groups = useCatalog().groupsOf('flags');
  return (
    <>
      <PageHeader title="Flags" note="How many subjects hold each flag. Choose one to list its holders." />
      <div className="toolbar">
        <SearchBox label="Search flags" />
        <span className="spacer" />
        <Segmented
          label="Order"
          choices={[
            ['desc', 'Most held'],
            ['asc', 'Rarest'],
          ]}
          value={order}
          onChange={(next) => refine({ order: next })}
        />
      </div>
      {groups.length === 0 && <Empty title="No flag sets">Add one to the schema, and it shows here.</Empty>}
      {groups.map((group) => (
        <FlagsCard key={group.name} group={group} search={search} isRarestFirst={order === 'asc'} />
      ))}
    </>
  );
}
