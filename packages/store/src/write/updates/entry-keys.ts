import { StatbookError } from '@statbook/core';
import { planSignature } from '@statbook/core/internal/update';
import { show } from '@statbook/core/internal/validation';
import type { UpdateRequest } from '../transaction/request.js';

const subjectOf = ({ type, id }: UpdateRequest): string => `${type.stored.id} ${id}`;

/** Whether skipping the entries that repeat others would leave only a part of what was meant. */
function isUneven(requests: readonly UpdateRequest[]): boolean {
  if (new Set(requests.map(subjectOf)).size === requests.length) return false;
  const updates = new Set<string>();
  const counts = new Map<string, number>();
  for (const request of requests) {
    const update = planSignature(request.plan);
    const entry = `${update} ${subjectOf(request)}`;
    updates.add(update);
    counts.set(entry, (counts.get(entry) ?? 0) + 1);
  }
  return updates.size > 1 && new Set(counts.values()).size > 1;
}

/**
 * An entry's key is its subject's, so a buyer's second payment of one amount would be taken for a retry of the first,
 * and its seller paid all the same. One reward for a list that names someone twice, or a trade given twice, is whole.
 */
export function checkEntryKeys(requests: readonly UpdateRequest[]): void {
  const byKey = new Map<string, UpdateRequest[]>();
  for (const request of requests) {
    const { key } = request.plan;
    if (key === undefined) continue;
    const others = byKey.get(key);
    if (others === undefined) byKey.set(key, [request]);
    else others.push(request);
  }
  for (const [key, keyed] of byKey) {
    if (!isUneven(keyed)) continue;
    const message = `Some of the entries with the key ${show(key)} repeat each other, and would be skipped as retries while the rest were applied. Take the key off the entries and give it to the call: apply(entries, { key }), "statbook apply --key" or the Idempotency-Key header.`;
    throw new StatbookError('KEY_REUSED', message, { actual: key });
  }
}
