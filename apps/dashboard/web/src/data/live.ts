import { type Query, QueryClient } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import type { LiveUpdate } from '../../../src/protocol/messages.js';
import type { OpenBook } from '../model/book-context.js';
import { noteActivity } from './live-activity.js';

const TICK_MS = 100;
const ROLLOVER_CHECK_MS = 500;
const RECONNECT_MS = 1500;
const MIN_REST_MS = 500;
/** A slow query rests this many times as long as it took, so that an open page never keeps a large book busy. */
const REST_FACTOR = 4;
const SLOW_MS = 300;
/** Catches what neither a write nor the browser's clock announces, such as a server whose clock was set. */
const MAX_AGE_MS = 300_000;
/** A filter that compares a time with `now` may change its answer at any moment. */
const MAX_AGE_WITH_NOW_MS = 5000;
/** `"now"`, `"now+` or `"now-`, as an address holds them. */
const WITH_NOW = /%22now(%22|%2B|-)/;

export const BOOK_INFO = '_page/about';
/** A preview uploads its file, which is too much to repeat on every change. */
export const PREVIEW = 'preview';
/** These follow the live updates by themselves, and are read again only when the schema changes or changes were missed. */
const SELDOM_READ = /^_page\/(about|activity)/;

export const queryClient = new QueryClient({
  // The server is usually on this machine, so it answers even while the browser believes itself offline.
  defaultOptions: {
    queries: { staleTime: Infinity, gcTime: 60_000, retry: false, networkMode: 'always' },
    mutations: { networkMode: 'always' },
  },
});

const lastRuns = new WeakMap<Query, { startedMs: number; restedMs: number }>();
const changedMs = { values: 0, everything: 0 };

queryClient.getQueryCache().subscribe((event) => {
  if (event.type !== 'updated') return;
  const [query, nowMs] = [event.query as Query, performance.now()];
  const run = lastRuns.get(query);
  if (event.action.type === 'fetch') lastRuns.set(query, { startedMs: nowMs, restedMs: nowMs });
  else if (run !== undefined && (event.action.type === 'success' || event.action.type === 'error')) {
    const tookMs = nowMs - run.startedMs;
    run.restedMs = tookMs < SLOW_MS ? run.startedMs + MIN_REST_MS : nowMs + tookMs * REST_FACTOR;
  }
});

function isDue(query: Query): boolean {
  const [run, nowMs] = [lastRuns.get(query), performance.now()];
  const address = String(query.queryKey[0]);
  if (address === PREVIEW || run === undefined || query.state.fetchStatus !== 'idle' || nowMs < run.restedMs)
    return false;
  const changed = SELDOM_READ.test(address) ? changedMs.everything : changedMs.values;
  const maxAgeMs = WITH_NOW.test(address) ? MAX_AGE_WITH_NOW_MS : MAX_AGE_MS;
  return run.startedMs <= Math.max(changed, nowMs - maxAgeMs);
}

export type Connection = 'connecting' | 'live' | 'offline' | 'unreadable';

function listen(report: (connection: Connection) => void): () => void {
  let source: EventSource;
  let retry: number | undefined;
  const take = (update: LiveUpdate): void => {
    changedMs.values = performance.now();
    if (update.changed !== 'values') changedMs.everything = changedMs.values;
    noteActivity(update);
    report(update.changed === 'unknown' ? 'unreadable' : 'live');
  };
  const connect = (): void => {
    source = new EventSource('_page/pulse');
    source.onopen = () => take({ changed: 'everything', activity: [] });
    source.onmessage = ({ data }: MessageEvent<string>) => take(JSON.parse(data) as LiveUpdate);
    source.onerror = () => {
      source.close();
      report('offline');
      // This request is the one that finds out whether the token still holds.
      void queryClient.refetchQueries({ queryKey: [BOOK_INFO] }, { cancelRefetch: false });
      retry = window.setTimeout(connect, RECONNECT_MS);
    };
  };
  connect();
  const tick = setInterval(() => void queryClient.refetchQueries({ type: 'active', predicate: isDue }), TICK_MS);
  return () => {
    source.close();
    clearTimeout(retry);
    clearInterval(tick);
  };
}

/** Keeps every query on screen up to date. A hidden tab lets go of its connection, which its siblings need. */
export function useLive(): Connection {
  const [connection, setConnection] = useState<Connection>('connecting');
  useEffect(() => {
    let stop: (() => void) | undefined;
    const follow = (): void => {
      stop?.();
      stop = document.hidden ? undefined : listen(setConnection);
    };
    follow();
    document.addEventListener('visibilitychange', follow);
    return () => {
      stop?.();
      document.removeEventListener('visibilitychange', follow);
    };
  }, []);
  return connection;
}

/** Has everything read again when a period ends, since windows then move and streaks lapse with no write. */
export function useRollover(book: OpenBook | undefined): void {
  const seenMs = useRef<number>(undefined);
  useEffect(() => {
    if (book === undefined) return undefined;
    const { calendar, shortestUnit } = book.catalog.type;
    const check = (): void => {
      const nowMs = book.nowMs();
      if (!calendar.isSamePeriod(shortestUnit, seenMs.current ?? nowMs, nowMs)) changedMs.values = performance.now();
      seenMs.current = nowMs;
    };
    check();
    const timer = setInterval(check, ROLLOVER_CHECK_MS);
    return () => clearInterval(timer);
  }, [book]);
}
