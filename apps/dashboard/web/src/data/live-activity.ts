import { useSyncExternalStore } from 'react';
import type { LiveActivity, LiveUpdate } from '../../../src/protocol/messages.js';

const MAX_KEPT = 200;

let seen: readonly LiveActivity[] = [];
const listeners = new Set<() => void>();

/** One entry for each subject, so that neither a busy subject nor a busy type pushes out the news of an erasure. */
function latestOfEach(entries: readonly LiveActivity[]): LiveActivity[] {
  const idsByType = new Map<string, Set<string>>();
  return entries.filter(({ type, id }) => {
    const ids = idsByType.get(type) ?? new Set<string>();
    if (ids.has(id) || ids.size === MAX_KEPT) return false;
    idsByType.set(type, ids.add(id));
    return true;
  });
}

export function noteActivity({ changed, activity }: LiveUpdate): void {
  seen = latestOfEach([...activity, ...(changed === 'values' ? seen : [])]);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** What has happened since the page last missed a change, newest first. */
export const useLiveActivity = (): readonly LiveActivity[] => useSyncExternalStore(subscribe, () => seen);
