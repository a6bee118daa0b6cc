import { type ReactNode, useState } from 'react';
import { type Group, ROLL_UP } from '@statbook/core/internal/model';
import { MemberPicker } from '../../controls/path-picker.js';
import { useTotals } from '../../data/queries.js';
import { useCatalog } from '../../model/book-context.js';
import { fieldsOf, pathOf } from '../../model/catalog.js';
import { countOf } from '../../model/format.js';
import { Amount } from '../../ui/amount.js';
import { Card } from '../../ui/card.js';
import { Link } from '../../ui/link.js';
import { Loaded } from '../../ui/states.js';
import { type HeatCell, HeatMap } from '../matrix/heat-map.js';
import type { Subject } from './subject.js';
import { ValueEditor } from './value-editor.js';

export function MatrixCard({ subject: { id, editing }, group }: { subject: Subject; group: Group }): ReactNode {
  const catalog = useCatalog();
  const answer = useTotals(group.name, { id });
  const [sort, setSort] = useState<string>();
  // An activity that was asked for by name leads the table, whether or not it has a value yet.
  const [pinned, setPinned] = useState<string>();
  const edited = editing?.path === undefined ? undefined : catalog.tryDescribe(editing.path);

  const cell = ({ field, member, value }: HeatCell): ReactNode => {
    const { path, title } = catalog.describe(pathOf(field, member));
    const amount = <Amount value={value} field={field} />;
    if (editing !== undefined && member !== ROLL_UP && field.ratio === undefined) {
      return (
        <button className="heat-cell" aria-expanded={editing.path === path} onClick={() => editing.open(path)}>
          <span className="unseen">Edit {title}: </span>
          {amount}
        </button>
      );
    }
    if (field.isFlag && member !== ROLL_UP) return <span className="heat-cell">{amount}</span>;
    return (
      <Link className="heat-cell" to={{ view: 'board', path, id }} title={`Place by ${title}`}>
        {amount}
      </Link>
    );
  };

  const isLong = group.members === undefined || group.members.declared.size > 20;
  const finder = isLong && (
    <MemberPicker group={group} onPick={setPinned}>
      Find an activity
    </MemberPicker>
  );
  const note = answer.data && countOf(answer.data.members.length, 'activity', 'activities');
  return (
    <Card title={catalog.groupTitle(group)} note={note} actions={finder}>
      <Loaded answer={answer}>
        {(totals) => {
          const rowOf = (name: string): (typeof totals.members)[number] =>
            totals.members.find((row) => row.name === name) ?? { name, totals: [] };
          const others = totals.members.filter(({ name }) => name !== pinned);
          const members = pinned === undefined ? others : [rowOf(pinned), ...others];
          const held = edited && rowOf(edited.member).totals[fieldsOf(group).indexOf(edited.field)]?.value;
          const value = held === undefined ? null : edited?.isFlag ? held !== 0 : held;
          const inset = editing &&
            edited?.group === group && {
              member: edited.member,
              content: <ValueEditor key={edited.path} id={id} measure={edited} value={value} onClose={editing.close} />,
            };
          return (
            <HeatMap
              {...{ group, sort, cell }}
              totals={{ ...totals, members }}
              isOneSubject
              search=""
              onSort={setSort}
              inset={inset || undefined}
            />
          );
        }}
      </Loaded>
    </Card>
  );
}
