import { type ReactNode, useState } from 'react';
import { type Field, type Group, ROLL_UP } from '@statbook/core/internal/model';
import { MemberPicker } from '../../controls/path-picker.js';
import { useTotals } from '../../data/queries.js';
import { useCatalog } from '../../model/book-context.js';
import { fieldsOf, type Measure, pathOf } from '../../model/catalog.js';
import { countOf } from '../../model/format.js';
import { nextLevelOf } from '../../model/levels.js';
import { Card } from '../../ui/card.js';
import { Loaded } from '../../ui/states.js';
import { type HeatCell, HeatMap } from '../matrix/heat-map.js';
import { Cooldown } from './cooldown.js';
import { GoalProgress } from './goal-progress.js';
import { MatrixCell } from './matrix-cell.js';
import type { Subject } from './subject.js';
import { ValueEditor } from './value-editor.js';

export function MatrixCard({ subject, group }: { subject: Subject; group: Group }): ReactNode {
  const { id, detail, editing } = subject;
  const catalog = useCatalog();
  const answer = useTotals(group.name, { id });
  const [sort, setSort] = useState<string>();
  // An activity that was asked for by name leads the table, whether or not it has a value yet.
  const [pinned, setPinned] = useState<string>();
  const edited = editing?.path === undefined ? undefined : catalog.tryDescribe(editing.path);

  const totalOf = (field: Field, member: string): number | undefined => {
    const { overall, members } = answer.data ?? {};
    const totals = member === ROLL_UP ? overall : members?.find(({ name }) => name === member)?.totals;
    return totals?.[fieldsOf(group).indexOf(field)]?.value;
  };
  const cell = ({ field, member, value }: HeatCell): ReactNode => {
    const next = value === null ? undefined : nextLevelOf(field, member, (each) => totalOf(each, member));
    return <MatrixCell {...{ subject, value, next }} measure={catalog.describe(pathOf(field, member))} />;
  };
  const editor = (measure: Measure, onClose: () => void): ReactNode => {
    const { path, field, member, isFlag } = measure;
    const [held, until] = [totalOf(field, member), detail.cooldowns[path]];
    const value = held === undefined ? null : isFlag ? held !== 0 : held;
    return (
      <ValueEditor key={path} {...{ id, measure, value, onClose }}>
        {until !== undefined && <Cooldown until={until} />}
        {detail.goals[path]?.map((goal, index) => (
          <GoalProgress key={index} goal={goal} group={group} />
        ))}
      </ValueEditor>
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
          const inset = editing &&
            edited?.group === group && {
              member: edited.member,
              content: editor(edited, editing.close),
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
