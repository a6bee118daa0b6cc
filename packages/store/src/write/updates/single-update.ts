import { type PathValue, readPath } from '@statbook/core/internal/model';
import type { SubjectKey } from '../../db/tables.js';
import type { Batch, Verdict } from '../batch/batch.js';
import { aboutSubject, type Author, type Request } from '../batch/request.js';
import type { Work } from '../queue/jobs.js';

/** The value that stands at the path of a one-step update. */
export function valueWritten({ request, subject, occasion }: Verdict): PathValue {
  const [step] = request.plan.steps;
  return step === undefined ? null : readPath(step.target, subject.values, occasion);
}

/** One update of one subject: nearly every write. */
export class UpdateWork<T> implements Work<T> {
  readonly #request: Request;
  readonly #author: Author;
  readonly #answer: (verdict: Verdict) => T;

  constructor(request: Request, author: Author, answer: (verdict: Verdict) => T) {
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
      throw aboutSubject(error, this.#request.id);
    }
  }
}
