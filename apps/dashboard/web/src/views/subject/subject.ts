import type { SubjectDetail } from '@statbook/store/internal';
import type { Editing } from './edits.js';

/** What every card of a subject's page is given. */
export interface Subject {
  readonly id: string;
  readonly detail: SubjectDetail;
  /** Undefined where the server is read-only. */
  readonly editing: Editing | undefined;
}
