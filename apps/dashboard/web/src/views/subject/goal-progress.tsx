import type { ReactNode } from 'react';
import type { Group } from '@statbook/core/internal/model';
import type { Goal } from '@statbook/store/internal';
import { useCatalog } from '../../model/book-context.js';
import { unlockPath } from '../../model/catalog.js';
import { formatFigure, formatPathTitle } from '../../model/format.js';
import { formatTime } from '../../model/times.js';

interface GoalProgressProps {
  readonly goal: Goal;
  /** That of the flag. */
  readonly group: Group;
  /** Whether the flag's description already says what the goal is. */
  readonly isExplained?: boolean;
}

/** How near a subject is to one part of an unlock. */
export function GoalProgress({ goal, group, isExplained = false }: GoalProgressProps): ReactNode {
  const { kind, actual, limit, fraction } = goal;
  const catalog = useCatalog();
  const paths = goal.paths.map((path) => unlockPath(group, path));
  const names = paths.map((path) => formatPathTitle(catalog, path)).join(kind === 'any' ? ' or ' : ', ');
  const words = kind === 'none' ? `not ${names}` : names;
  const isTime =
    (kind === 'atLeast' || kind === 'atMost') && catalog.tryDescribe(paths[0] ?? '')?.field.isTime === true;
  const [now, wanted] = [actual, limit].map((value) =>
    value === undefined ? '–' : (isTime ? formatTime : formatFigure)(value),
  );
  return (
    <span className={isTime ? 'goal of-time' : 'goal'}>
      <span>{`${now} / ${kind === 'atMost' ? '≤ ' : isTime ? '≥ ' : ''}${wanted}`}</span>
      <span className="clip muted">{isExplained ? `${Math.floor(fraction * 100)}%` : words}</span>
      <span className="meter" style={{ '--fill': fraction }} aria-hidden />
    </span>
  );
}
