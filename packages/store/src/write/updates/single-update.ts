import { type PathValue, readPath } from '@statbook/core/internal/model';
import type { SubjectKey } from '../../db/tables.js';
import type { PreparedWrite } from '../queue/jobs.js';
import type { Batch, EvaluatedUpdate } from '../transaction/batch.js';
import { type Author, errorForSubject, type UpdateRequest } from '../transaction/request.js';

/** The value that stands at the path of a one-step update. */
export function valueWritten({ request, subject, context }: EvaluatedUpdate): PathValue {
  const [step] = request.plan.steps;
  return step === undefined ? null : readPath(step.target, subject.values, context);
}

/** One update of one subject: nearly every write. */
export class SingleUpdate<T> implements PreparedWrite<T> {
  readonly #request: UpdateRequest;
  readonly #author: Author;
  readonly #answer: (update: EvaluatedUpdate) => T;

  constructor(request: UpdateRequest, author: Author, answer: (update: EvaluatedUpdate) => T) {
    this.#request = request;
    this.#author = author;
    this.#answer = answer;
  }

  get subjects(): SubjectKey[] {
    return [{ type: this.#request.type.stored.id, subject: this.#request.id }];
  }

  get weight(): number {
    const { plan, replay } = this.#request;
    return (replay?.entries ?? plan.steps).length || 1;
  }

  run(batch: Batch): T {
    try {
      return this.#answer(batch.update(this.#request, this.#author));
    } catch (error) {
      throw errorForSubject(error, this.#request.id);
    }
  }
}
