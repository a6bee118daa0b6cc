import { Award, Check, CircleDashed, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatPath, type Group, ROLL_UP } from '@statbook/core/internal/model';
import { useFirst } from '../../controls/paging.js';
import { MemberPicker } from '../../controls/path-picker.js';
import { useCatalog } from '../../model/book-context.js';
import type { Measure } from '../../model/catalog.js';
import { filterWords } from '../../model/clauses.js';
import { formatNumber } from '../../model/format.js';
import { Card } from '../../ui/card.js';
import { Empty } from '../../ui/states.js';
import { Time } from '../../ui/time.js';
import { GoalProgress } from './goal-progress.js';
import type { Subject } from './subject.js';
import { ValueEditor } from './value-editor.js';

const FIRST_FLAGS = 24;

function FlagTile({ subject: { id, detail, editing }, measure }: { subject: Subject; measure: Measure }): ReactNode {
  const catalog = useCatalog();
  const { path, title, group, member } = measure;
  const { description, unlock } = catalog.memberOptions(group, member);
  const held = detail.written[path];
  const isSet = held?.value === true;
  const [SetIcon, UnsetIcon] = unlock ? [Award, Lock] : [Check, CircleDashed];
  const Icon = isSet ? SetIcon : UnsetIcon;
  const face = (
    <>
      <span className="flag-icon">
        <Icon aria-hidden />
      </span>
      <span className="flag-text">
        <bdi className="flag-title">{title}</bdi>
        {description !== undefined && <span className="muted">{description}</span>}
        {isSet ? (
          <span className="flag-when">Set {held.at !== undefined && <Time at={held.at} />}</span>
        ) : (
          (detail.goals[path]?.map((goal, index, { length }) => (
            <GoalProgress
              key={index}
              goal={goal}
              group={group}
              isExplained={length === 1 && description !== undefined}
            />
          )) ?? <span className="muted">Not set</span>)
        )}
      </span>
    </>
  );
  return (
    <li
      className={`${isSet ? 'is-set' : ''} ${unlock ? 'unlocks' : ''}`}
      title={unlock && `Unlocks when ${filterWords(catalog, unlock)}`}
    >
      {editing === undefined ? (
        <div className="flag-face">{face}</div>
      ) : (
        <button className="flag-face" aria-expanded={editing.path === path} onClick={() => editing.open(path)}>
          <span className="unseen">Edit </span>
          {face}
        </button>
      )}
      {editing?.path === path && <ValueEditor id={id} measure={measure} value={isSet} onClose={editing.close} />}
    </li>
  );
}

/** A subject's flags: those that are set, then the rest, with how near each unlock is. */
export function FlagTiles({ subject, group }: { subject: Subject; group: Group }): ReactNode {
  const catalog = useCatalog();
  const { detail, editing } = subject;
  const pathOfFlag = (flag: string): string => formatPath('flags', group.name, '', flag, '');
  const isOwn = (path: string): boolean => path.startsWith(pathOfFlag('')) && path !== pathOfFlag(ROLL_UP);
  const isSet = (path: string): boolean => detail.written[path]?.value === true;
  const set = Object.keys(detail.written).filter((path) => isOwn(path) && isSet(path));
  const declared = group.members && [...group.members.declared.keys()].map(pathOfFlag);
  const inUse = [...new Set([editing?.path ?? '', ...set.sort()])].filter(isOwn);
  const paths = declared?.toSorted((left, right) => Number(isSet(right)) - Number(isSet(left))) ?? inUse;
  const [shown, footer] = useFirst(paths, FIRST_FLAGS);

  const note = `${formatNumber(set.length)}${declared ? ` of ${formatNumber(declared.length)}` : ''} set`;
  const adder = editing && declared === undefined && (
    <MemberPicker group={group} onPick={(flag) => editing.open(pathOfFlag(flag))}>
      Set a flag
    </MemberPicker>
  );
  return (
    <Card title={catalog.groupTitle(group)} note={note} actions={adder}>
      {shown.length === 0 ? (
        <Empty title="No flags are set" />
      ) : (
        <ul className="flag-tiles">
          {shown.map((path) => (
            <FlagTile key={path} subject={subject} measure={catalog.describe(path)} />
          ))}
        </ul>
      )}
      {footer}
    </Card>
  );
}
