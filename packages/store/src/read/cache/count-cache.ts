import { sql } from 'kysely';
import { type Condition, findUnmet, readsOf } from '@statbook/core/internal/filter';
import { namePeriod, type Values } from '@statbook/core/internal/model';
import type { ReadSession, StoredCell } from '../../db/database.js';
import { query } from '../../db/query.js';
import type { FeedWrite, SubjectEntry } from '../../feed/entries.js';
import type { Scope } from '../queries/scope.js';
import type { Cache } from './cache-set.js';

// Judging more than this in the event loop would hold it up for longer than a scan beside it does.
const MOST_SUBJECTS_JUDGED = 2000;

/** What has happened to one subject since the count was last true. */
interface Story {
  readonly existed: boolean;
  exists: boolean;
  readonly writes: FeedWrite[];
}

/** How many subjects meet a condition. Only those whose values have changed are judged again, by core. */
export class MatchCount implements Cache {
  readonly size = 1;
  count: number;
  readonly #scope: Scope;
  readonly #condition: Condition;
  readonly #fields: ReadonlySet<number>;
  readonly #stories = new Map<string, Story>();

  constructor(scope: Scope, condition: Condition, count: number) {
    this.count = count;
    this.#scope = scope;
    this.#condition = condition;
    const fields = readsOf(condition).flatMap(({ field }) => [field, ...(field.ratio ?? [])]);
    this.#fields = new Set(fields.map((field) => scope.stored.idOf(field)));
  }

  see([kind, type, subject, , writes]: SubjectEntry): void {
    if (type !== this.#scope.stored.id || this.#stories.size > MOST_SUBJECTS_JUDGED) return;
    const read = writes.filter(([field]) => this.#fields.has(field));
    if (kind === 'change' && read.length === 0) return;
    const story = this.#stories.get(subject) ?? { existed: kind !== 'create', exists: true, writes: [] };
    this.#stories.set(subject, story);
    story.exists = kind !== 'delete';
    for (const write of read) story.writes.push(write);
  }

  async settle(session: ReadSession): Promise<boolean> {
    if (this.#stories.size > MOST_SUBJECTS_JUDGED) return false;
    if (this.#stories.size === 0) return true;
    const { stored } = this.#scope;
    const cells = await this.#readCells(session);
    for (const [subject, { existed, exists, writes }] of this.#stories) {
      const values = stored.valuesOf(cells.get(subject) ?? []);
      if (exists && this.#matches(values)) this.count++;
      // Undoing the writes, last first, gives the values that the subject was counted by.
      for (const [field, member, period, before] of writes.reverse()) {
        const cell = stored.cellOf({ field, member, period });
        if (cell !== undefined) values.put(cell, before === null ? undefined : { units: before, reached: 0 });
      }
      if (existed && this.#matches(values)) this.count--;
    }
    this.#stories.clear();
    return true;
  }

  #matches(values: Values): boolean {
    return findUnmet(this.#condition, values, this.#scope.clock) === undefined;
  }

  async #readCells(session: ReadSession): Promise<Map<string, StoredCell[]>> {
    const { stored, clock } = this.#scope;
    const periods = [...new Set(readsOf(this.#condition).map(({ period }) => namePeriod(period, clock)))];
    const rows = await session.run(
      query(({ db, isAmong }) =>
        db
          .selectFrom('_cells')
          .select(['subject', 'field', 'member', 'period', 'value', 'reached'])
          .where('type', '=', stored.id)
          .where(isAmong(sql.ref('subject'), [...this.#stories.keys()]))
          .where(isAmong(sql.ref('period'), periods))
          .where(isAmong(sql.ref('field'), [...this.#fields])),
      ),
    );
    const cells = new Map(Array.from(this.#stories.keys(), (subject): [string, StoredCell[]] => [subject, []]));
    for (const row of rows) cells.get(row.subject)?.push(row);
    return cells;
  }
}
