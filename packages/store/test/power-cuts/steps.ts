// The writes of the workload, and what a book holds after any number of them.
import type { Schema } from '@statbook/core';
import type { Book } from '@statbook/store';

export const SCHEMA: Schema = {
  records: { player: { stats: { counters: { step: { ranked: true }, season: { ranked: true } } } } },
};

// More than one batch of bulk work.
export const PLAYERS = Array.from({ length: 600 }, (_, index) => `p${index}`);

/** Steps are numbered from 1, which is making the book. */
export type Step = { readonly number: number } & (
  | { readonly kind: 'apply'; readonly ids: readonly string[]; readonly labelLength: number }
  | { readonly kind: 'updateAll' }
);

export interface Player {
  label: string | undefined;
  /** The last `apply` that wrote to it. */
  step: number;
  /** The last `updateAll` that did. */
  season: number;
}

// Long labels fill the log cheaply, and each of their pages differs from its last version.
const labelOf = (id: string, step: number, length: number) => ''.padEnd(length, `${id} at ${step};`);

export function takeStep(book: Book, step: Step): Promise<unknown> {
  if (step.kind === 'updateAll') return book.records('player').updateAll({ set: { 'stats.season': step.number } });
  const { number, ids, labelLength } = step;
  const set = { 'stats.step': number };
  return book.apply(ids.map((id) => ({ type: 'player', id, set, label: labelOf(id, number, labelLength) })));
}

export function playersAfter(steps: readonly Step[]) {
  const lastApplies = new Map<string, Step & { kind: 'apply' }>();
  const seasons = new Map<string, number>();
  for (const step of steps) {
    if (step.kind === 'apply') for (const id of step.ids) lastApplies.set(id, step);
    else for (const id of lastApplies.keys()) seasons.set(id, step.number);
  }
  return new Map<string, Player>(
    [...lastApplies].map(([id, { number, labelLength }]) => [
      id,
      { label: labelOf(id, number, labelLength), step: number, season: seasons.get(id) ?? 0 },
    ]),
  );
}
