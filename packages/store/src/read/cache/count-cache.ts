import { type Condition, findUnmet, readsOf } from '@statbook/core/internal/filter';
import { namePeriod, type Values } from '@statbook/core/internal/model';
import type { ReadSession } from '../../db/database.js';
import type { FeedWrite, SubjectEntry } from '../../feed/entries.js';
import { type Reads, readsFor, readValues } from '../sql/reads.js';
import type { QueryScope } from '../sql/scope.js';
import type { Cache } from './cache-set.js';

// Testing more subjects than this in the event loop would hold it up for longer than a scan beside it does.
const MAX_SUBJECTS_TESTED = 2000;

/** What has happened to one subject since the count was last true. */
interface SubjectChanges {
  readonly existed: boolean;
  exists: boolean;
  readonly writes: FeedWrite[];
}

/** How many subjects meet a condition. Only those whose values have changed are tested again, by core. */
export class CountCache implements Cache {
  readonly size = 1;
  count: number;
  readonly #scope: QueryScope;
  readonly #condition: Condition;
  readonly #reads: Reads;
  readonly #fields: ReadonlySet<number>;
  readonly #changes = new Map<string, SubjectChanges>();

  constructor(scope: QueryScope, condition: Condition, count: number) {
    this.count = count;
    this.#scope = scope;
    this.#condition = condition;
    const { stored, clock } = scope;
    const named = readsOf(condition).map(({ field, period }) => ({ field, period: namePeriod(period, clock) }));
    this.#reads = readsFor(named, clock);
    this.#fields = new Set([...this.#reads.values()].flatMap((fields) => stored.idsOf([...fields])));
  }

  apply([kind, type, subject, , writes]: SubjectEntry): void {
    if (type !== this.#scope.stored.id || this.#changes.size > MAX_SUBJECTS_TESTED) return;
    const read = writes.filter(([field]) => this.#fields.has(field));
    if (kind === 'change' && read.length === 0) return;
    const changes = this.#changes.get(subject) ?? { existed: kind !== 'create', exists: true, writes: [] };
    this.#changes.set(subject, changes);
    changes.exists = kind !== 'delete';
    for (const write of read) changes.writes.push(write);
  }

  async refresh(session: ReadSession): Promise<boolean> {
    if (this.#changes.size > MAX_SUBJECTS_TESTED) return false;
    if (this.#changes.size === 0) return true;
    const { stored } = this.#scope;
    const valuesOf = await readValues(session, this.#scope, [...this.#changes.keys()], [{ reads: this.#reads }]);
    for (const [subject, { existed, exists, writes }] of this.#changes) {
      const values = valuesOf(subject);
      if (exists && this.#matches(values)) this.count++;
      // Undoing the writes, last first, gives the values that the subject was counted by.
      for (const [field, member, period, before] of writes.reverse()) {
        const cell = stored.cellOf({ field, member, period });
        if (cell !== undefined) values.put(cell, before === null ? undefined : { units: before, reached: 0 });
      }
      if (existed && this.#matches(values)) this.count--;
    }
    this.#changes.clear();
    return true;
  }

  #matches(values: Values): boolean {
    return findUnmet(this.#condition, values, this.#scope.clock) === undefined;
  }
}
