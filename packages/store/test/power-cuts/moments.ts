// Where to cut. Nearly all of a trace is plain appends to the log, so uniform cuts would miss what matters.
import assert from 'node:assert/strict';
import type { Random } from '../random.js';
import { BOOK, LOG, type Phase, type TraceEvent } from './trace.js';

/** A cut at `n` falls after the first `n` events. Both ends are included. */
type Span = readonly [from: number, to: number];
type Events = readonly TraceEvent[];
type Test = (event: TraceEvent) => boolean;

// A few commits' worth.
const EVENTS_SOON_AFTER = 2000;

function between(events: Events, begins: Test, ends: Test): Span[] {
  const spans: Span[] = [];
  let from: number | undefined;
  for (const [index, event] of events.entries()) {
    if (from === undefined && begins(event)) from = index + 1;
    if (from === undefined || !ends(event)) continue;
    spans.push([from, index + 1]);
    from = undefined;
  }
  return spans;
}

const after = (events: Events, test: Test, length: number) =>
  between(events, test, test).map(([from]): Span => [from, Math.min(from + length, events.length)]);

const during = (phase: Phase) => (events: Events) =>
  between(
    events,
    (event) => event.kind === 'begin' && event.phase === phase,
    (event) => event.kind === 'end' && event.phase === phase,
  );

const writesBook: Test = (event) => event.kind === 'write' && event.name === BOOK;
const syncsBook: Test = (event) => event.kind === 'sync-end' && event.name === BOOK;
const beginsLogSync: Test = (event) => event.kind === 'sync-begin' && event.name === LOG;
const endsLogSync: Test = (event) => event.kind === 'sync-end' && event.name === LOG;
const startsLog: Test = (event) => event.kind === 'write' && event.name === LOG && event.offset === 0;
const truncatesLog: Test = (event) => event.kind === 'truncate' && event.name === LOG;

const MOMENTS: Record<string, (events: Events) => Span[]> = {
  creating: during('create'),
  'in a checkpoint': (events) => between(events, writesBook, syncsBook),
  'after a checkpoint': (events) => after(events, syncsBook, EVENTS_SOON_AFTER),
  'restarting the log': (events) => between(events, (event) => startsLog(event) || truncatesLog(event), endsLogSync),
  'after a restart': (events) => after(events, startsLog, EVENTS_SOON_AFTER),
  'syncing the log': (events) => between(events, beginsLogSync, endsLogSync),
  'after an answer': (events) => after(events, (event) => event.kind === 'acknowledge', 0),
  'bulk work': during('bulk'),
  compacting: during('compact'),
  'after compacting': (events) =>
    after(events, (event) => event.kind === 'end' && event.phase === 'compact', EVENTS_SOON_AFTER),
  closing: during('close'),
  exiting: during('exit'),
  anywhere: (events) => [[0, events.length]],
};

export const MOMENT_NAMES = Object.keys(MOMENTS);

/** How often the log was written again from its start, not counting a new file's first time. */
export const countRestarts = (events: Events) =>
  events.filter(startsLog).length - events.filter((event) => event.kind === 'create' && event.name === LOG).length;

/** Half of the cuts are next to something other than a write, such as a sync, since order matters most there. */
function drawWithin(events: Events, [from, to]: Span, random: Random) {
  const edges = [from, to];
  for (let index = from; index < to; index++) if (events[index].kind !== 'write') edges.push(index, index + 1);
  return random.chance(0.5) ? random.pick(edges) : random.whole(from, to);
}

/** The kinds of moment take turns. Gives the cuts in the order of the trace. */
export function drawCuts(events: Events, count: number, random: Random, moments = MOMENT_NAMES) {
  const spans = moments.map((moment) => MOMENTS[moment](events));
  const cuts = Array.from({ length: count }, (_, index) => {
    const [moment, choices] = [moments[index % moments.length], spans[index % moments.length]];
    assert.ok(choices.length > 0, `The recording has no moment of the kind "${moment}".`);
    return { moment, at: drawWithin(events, random.pick(choices), random) };
  });
  return cuts.sort((left, right) => left.at - right.at);
}
