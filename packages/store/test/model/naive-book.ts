import { type Change, type Filter, type Result, type Schema, StatRecord, type Update } from '@statbook/core';
import type { SubjectUpdate } from '@statbook/store';

export interface Subject {
  readonly id: string;
  readonly record: StatRecord;
  readonly exists: boolean;
  readonly label?: string | undefined;
  /** For each number on a board, its value and the turn at which it became so. */
  readonly reached: ReadonlyMap<string, { value: number; turn: number }>;
  /** What each update changed, oldest first. */
  readonly changes: readonly Change[];
}

export const byteOrder = (a: string, b: string) => Buffer.compare(Buffer.from(a), Buffer.from(b));

const RATIOS = [
  ['winRate', 'played'],
  ['perPlay', 'plays'],
];

/** Every number that puts a record on a board, found from its written values alone. */
export function numbersOf(record: StatRecord): Map<string, number> {
  const paths = new Set<string>();
  for (const [group, members] of Object.entries(record.toJSON())) {
    for (const [member, held] of Object.entries(members)) {
      if (typeof held !== 'object') paths.add(typeof held === 'number' ? `${group}.${member}` : `${group}.*`);
      else for (const name of Object.keys(held)) paths.add(`${group}.${member}.${name}`).add(`${group}.*.${name}`);
    }
  }
  for (const [ratio, denominator] of RATIOS) {
    for (const path of [...paths].filter((held) => held.includes(`.${denominator}`))) {
      const ratioPath = path.replace(`.${denominator}`, `.${ratio}`);
      if (record.get(path) !== 0 && record.isName(ratioPath)) paths.add(ratioPath);
    }
  }
  return new Map([...paths].map((path) => [path, Number(record.get(path))]));
}

/** A book as plainly as it can be written: a record in memory for each subject, copied before every change. */
export class NaiveBook {
  /** What `watch` should report, by subject. */
  readonly events = new Map<string, (Change[] | 'delete')[]>();
  readonly #schema: Schema;
  #subjects = new Map<string, Subject>();
  #turn = 0;

  constructor(schema: Schema) {
    this.#schema = schema;
  }

  subject(id: string): Subject {
    const record = new StatRecord(this.#schema, 'player');
    return this.#subjects.get(id) ?? { id, record, exists: false, reached: new Map(), changes: [] };
  }

  matching(filter: Filter = {}): Subject[] {
    const subjects = [...this.#subjects.values()].filter(({ exists, record }) => exists && record.matches(filter));
    return subjects.sort((a, b) => byteOrder(a.id, b.id));
  }

  apply(updates: readonly SubjectUpdate[], { isOneTurn = false } = {}): Result[] {
    const before = new Map(this.#subjects);
    try {
      const results = updates.map(({ id, ...update }, index) => {
        if (index === 0 || !isOneTurn) this.#turn++;
        return this.#update(id, Object.fromEntries(Object.entries(update).filter(([part]) => part !== 'type')));
      });
      for (const [index, { changes, replayed }] of results.entries())
        if (changes.length > 0 && !replayed) this.#report(updates[index].id, changes);
      return results;
    } catch (error) {
      this.#subjects = before;
      throw error;
    }
  }

  update(id: string, update: Update): Result {
    return this.apply([{ type: 'player', id, ...update }])[0];
  }

  updateAll(update: Update, where?: Filter) {
    const updates = this.matching(where).map(({ id }) => ({ type: 'player', id, ...update }));
    const results = this.apply(updates, { isOneTurn: true });
    return { changed: results.filter(({ changes }) => changes.length > 0).length };
  }

  delete(id: string) {
    if (this.subject(id).exists) this.#report(id, 'delete');
    this.#subjects.delete(id);
  }

  #update(id: string, update: Update): Result {
    const old = this.subject(id);
    const record = old.record.clone();
    const result = record.update(update);
    if (result.replayed) return result;
    const reached = new Map(
      Array.from(numbersOf(record), ([path, value]) => {
        const earlier = old.reached.get(path);
        return [path, earlier?.value === value ? earlier : { value, turn: this.#turn }];
      }),
    );
    const label = update.label ?? old.label;
    const exists = old.exists || label !== undefined || reached.size > 0;
    this.#subjects.set(id, { id, record, exists, label, reached, changes: [...old.changes, ...result.changes] });
    return result;
  }

  #report(id: string, event: Change[] | 'delete') {
    this.events.set(id, [...(this.events.get(id) ?? []), event]);
  }
}
