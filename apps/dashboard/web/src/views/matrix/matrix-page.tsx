import { X } from 'lucide-react';
import type { ReactNode } from 'react';
import { type Group, ROLL_UP } from '@statbook/core/internal/model';
import { PeriodPicker } from '../../controls/period-picker.js';
import { Picker } from '../../controls/picker.js';
import { SearchBox } from '../../controls/search-box.js';
import { SubjectPicker } from '../../controls/subject-picker.js';
import { countMembers, totalsOrOutline } from '../../data/outline.js';
import { useTotals } from '../../data/queries.js';
import { hrefOf, refine, useRoute, visit } from '../../data/route.js';
import { useBook, useCatalog } from '../../model/book-context.js';
import { fieldsOf, pathOf, withPeriod } from '../../model/catalog.js';
import { formatFigure, totalWord } from '../../model/format.js';
import { canRead } from '../../model/periods.js';
import { Amount, Changing } from '../../ui/amount.js';
import { Card } from '../../ui/card.js';
import { Link } from '../../ui/link.js';
import { PageHeader } from '../../ui/page-header.js';
import { Empty, Loaded } from '../../ui/states.js';
import { holdersOf } from '../flags/flags-card.js';
import { type HeatCell, HeatMap } from './heat-map.js';

function Matrix({ group, groups }: { group: Group; groups: readonly Group[] }): ReactNode {
  const book = useBook();
  const { catalog } = book;
  const { id, period = '', search = '', sort } = useRoute();
  const totals = useTotals(group.name, { period, id });
  const fields = fieldsOf(group).filter((field) => canRead(book, field, period));

  const cell = ({ field, member, value }: HeatCell): ReactNode => {
    const path = withPeriod(pathOf(field, member), period);
    const isAverage = id === undefined && totalWord(field) === 'average' && typeof value === 'number';
    return (
      <Link
        className="heat-cell"
        title={path}
        to={field.isFlag && member !== ROLL_UP ? holdersOf(path) : { view: 'board', path, id }}
      >
        {totals.isPending ? (
          <span className="pending" />
        ) : isAverage ? (
          <Changing text={formatFigure(value, { isPadded: true })} />
        ) : (
          <Amount value={value} field={field} />
        )}
      </Link>
    );
  };
  const choices = groups.map((each) => ({ value: each.name, title: catalog.groupTitle(each) }));
  const known = totalsOrOutline(group, totals);
  const note = known && countMembers(known, 'activity', 'activities');
  const legend = (
    <span className="legend muted" aria-hidden>
      Trailing <i /> Leading
    </span>
  );
  return (
    <>
      <PageHeader title="Matrix" note="Activities by properties. Choose a cell to open its board." />
      <div className="toolbar">
        {groups.length > 1 && (
          <Picker
            label="Matrix"
            choices={choices}
            onPick={(name) => visit(hrefOf({ view: 'matrix', group: name, id }))}
          >
            {catalog.groupTitle(group)}
          </Picker>
        )}
        <SubjectPicker label="Subject" onPick={(picked) => refine({ id: picked })}>
          {id ?? 'Everyone'}
        </SubjectPicker>
        {id !== undefined && (
          <button className="button plain" onClick={() => refine({ id: undefined })}>
            <X aria-hidden /> Show everyone
          </button>
        )}
        <PeriodPicker fields={fieldsOf(group)} period={period} onChange={(next) => refine({ period: next })} />
        <span className="spacer" />
        <SearchBox label="Search activities" />
      </div>
      <Card title={catalog.groupTitle(group)} note={note} actions={legend}>
        <Loaded answer={totals} early={known} rows={8}>
          {(data) => (
            <HeatMap
              {...{ group, fields, search, sort, cell }}
              totals={data}
              isOneSubject={id !== undefined}
              onSort={(property) => refine({ sort: property }, { replace: true })}
            />
          )}
        </Loaded>
      </Card>
    </>
  );
}

export function MatrixPage(): ReactNode {
  const [groups, route] = [useCatalog().groupsOf('matrix'), useRoute()];
  const group = groups.find(({ name }) => name === route.group) ?? groups[0];
  if (group !== undefined) return <Matrix key={group.name} group={group} groups={groups} />;
  return <Empty title="No matrix">Add one to the schema, and it shows here as a heat map.</Empty>;
}
