import type { Book, BookEvent } from '@statbook/store';
import { infoOf, labelsOf, report } from '@statbook/store/internal';
import type { Send } from '../http/event-stream.js';
import type { LiveActivity, LiveUpdate } from '../protocol/messages.js';

const FLUSH_MS = 150;
const MAX_SUBJECTS = 10;
const MAX_ERASURES = 40;
const MAX_CHANGES = 8;

type SubjectEvent = Extract<BookEvent, { id: string }>;

/** The last few events, and the erasures before them, since the page would go on listing those subjects. */
const worthSending = (events: readonly SubjectEvent[]): SubjectEvent[] =>
  events.filter(({ kind }, index) => kind === 'delete' || index >= events.length - MAX_SUBJECTS);

async function describe(book: Book, type: string, events: readonly SubjectEvent[]): Promise<LiveActivity[]> {
  const ids = events.map(({ id }) => id);
  const labels = await report(book, type, labelsOf, ids);
  const at = new Date(infoOf(book).nowMs()).toISOString();
  return events.toReversed().map((event) => {
    if (event.kind === 'delete') return { type, id: event.id, at, changes: [], isErased: true };
    // Periods and roll-ups only repeat the change that caused them, and unlocks are the news.
    const own = event.changes.filter(({ path }) => !/@[\dWTZ:-]+$|\.\*(\.[^.]*)?$/.test(path));
    const changes = own.toSorted((left, right) => Number(right.after === true) - Number(left.after === true));
    return { type, id: event.id, label: labels.get(event.id) ?? undefined, at, changes: changes.slice(0, MAX_CHANGES) };
  });
}

/** Sends at most one update every `FLUSH_MS` while the book changes. Gives the function that stops it. */
export function sendLiveUpdates(book: Book, send: Send): () => void {
  const events = new Map<string, SubjectEvent[]>();
  let changed: LiveUpdate['changed'] = 'values';
  let timer: NodeJS.Timeout | undefined;
  let isStopped = false;

  const flush = async (): Promise<void> => {
    const [taken, what] = [[...events], changed];
    events.clear();
    changed = 'values';
    timer = undefined;
    let update: LiveUpdate;
    try {
      if (what === 'unknown') await book.schema();
      const activity = await Promise.all(taken.map(([type, list]) => describe(book, type, list)));
      update = { changed: what === 'values' ? what : 'everything', activity: activity.flat() };
    } catch {
      // The watcher says nothing when the book is back, so this tries again until a read works.
      update = { changed: (changed = 'unknown'), activity: [] };
      schedule(10 * FLUSH_MS);
    }
    if (!isStopped) send(update);
  };
  const schedule = (delayMs: number): void => {
    if (!isStopped) timer ??= setTimeout(() => void flush(), delayMs).unref();
  };

  const keep = (event: SubjectEvent): void => {
    const kept = worthSending([...(events.get(event.type) ?? []), event]);
    const sent = kept.slice(-(MAX_SUBJECTS + MAX_ERASURES));
    if (sent.length < kept.length && changed === 'values') changed = 'everything';
    events.set(event.type, sent);
  };

  const stop = book.watch((event) => {
    if ('id' in event) keep(event);
    else changed = event.kind === 'error' ? 'unknown' : 'everything';
    schedule(FLUSH_MS);
  });
  return () => {
    isStopped = true;
    clearTimeout(timer);
    stop();
  };
}
