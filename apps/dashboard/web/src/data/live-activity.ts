import { useSyncExternalStore } from 'react';
import type { LiveActivity, LiveUpdate } from '../../../src/protocol/messages.js';

const MAX_KEPT = 200;

let seen: readonly LiveActivity[] = [];
const listeners = new Set<() => void>();

export function noteActivity({ changed, activity }: LiveUpdate): void {
  seen = [...activity, ...(changed === 'values' ? seen : [])].slice(0, MAX_KEPT);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

/** What has happened since the page last missed a change, newest first. */
export const useLiveActivity = (): readonly LiveActivity[] => useSyncExternalStore(subscribe, () => seen);
