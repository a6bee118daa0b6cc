import { StatbookError, type Update } from '@statbook/core';
import { fingerprintOf, type KnownTypes, type Plan, planUpdate, type Replay } from '@statbook/core/internal/update';
import type { Source } from '../../api/queries.js';
import type { TypeInBook } from '../../catalog/catalog.js';

/** Who is writing. */
export interface Author {
  readonly source: Source;
  /** Whether every change goes into history. */
  readonly isAudited: boolean;
}

/** One update of one subject, checked and ready to be evaluated. */
export interface UpdateRequest {
  readonly type: TypeInBook;
  readonly id: string;
  readonly plan: Plan;
  /** The update in a form that is the same for a retry. Only an update with a key has one. */
  readonly fingerprint?: string | undefined;
  /** Of a commit: the record's updates. The plan then has no steps of its own. */
  readonly replay?: Replay;
}

export function knownTypes({ view, stored }: TypeInBook): KnownTypes {
  return [view, stored.model];
}

export function requestOf(type: TypeInBook, id: string, update: Update): UpdateRequest {
  const plan = planUpdate(type.view, update);
  return { type, id, plan, fingerprint: plan.key === undefined ? undefined : fingerprintOf(update, plan.atMs) };
}

/** Says in a refusal which subject it is about. `place` is for a call that names several. */
export function errorForSubject(error: unknown, id: unknown, place?: string): unknown {
  if (!(error instanceof StatbookError)) return error;
  if (place !== undefined) error.message = `${place}: ${error.message}`;
  return typeof id === 'string' ? Object.assign(error, { id }) : error;
}
