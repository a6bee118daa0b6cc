import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Value } from '@statbook/core';
import { ROLL_UP } from '@statbook/core/internal/model';
import { useCatalog } from '../../model/book-context.js';
import type { Measure } from '../../model/catalog.js';
import { filterWords } from '../../model/clauses.js';
import { type NextLevel, nextLevelWords } from '../../model/levels.js';
import { Amount } from '../../ui/amount.js';
import { Link } from '../../ui/link.js';
import { Cooldown } from './cooldown.js';
import type { Subject } from './subject.js';

interface MatrixCellProps {
  readonly subject: Subject;
  readonly measure: Measure;
  readonly value: Value | null;
  readonly next: NextLevel | undefined;
}

/** One value of a subject's matrix, with its cooldown, or the way to its next level or its unlock. */
export function MatrixCell({ subject: { id, detail, editing }, measure, value, next }: MatrixCellProps): ReactNode {
  const catalog = useCatalog();
  const { path, title, group, field, member, isFlag } = measure;
  const [until, goals] = [detail.cooldowns[path], detail.goals[path]];
  const unlock = isFlag ? field.options.unlock : undefined;
  const hint = next ? nextLevelWords(next) : unlock && `Unlocks when ${filterWords(catalog, unlock, group)}`;
  // An unlock is as far off as the furthest of its goals.
  const fraction = next?.fraction ?? (goals && Math.min(...goals.map((goal) => goal.fraction)));
  const face = (
    <>
      {until !== undefined && <Cooldown until={until} isBrief />}
      {unlock && value !== true ? (
        <Lock className="locked" role="img" aria-label="locked" />
      ) : (
        <Amount value={value} field={field} />
      )}
      {next && <span className="unseen">, {hint}</span>}
      {fraction !== undefined && <span className="meter" style={{ '--fill': fraction }} aria-hidden />}
    </>
  );
  if (editing !== undefined && member !== ROLL_UP && !field.isDerived) {
    return (
      <button
        className="heat-cell"
        title={hint}
        aria-expanded={editing.path === path}
        onClick={() => editing.open(path)}
      >
        <span className="unseen">Edit {title}: </span>
        {face}
      </button>
    );
  }
  if (isFlag)
    return (
      <span className="heat-cell" title={hint}>
        {face}
      </span>
    );
  return (
    <Link className="heat-cell" to={{ view: 'board', path, id }} title={hint ?? `Place by ${title}`}>
      {face}
    </Link>
  );
}
