import { unitOf } from '../../../../core/test/naive/calendar.js';
import { firstUse, replayOf } from '../../../../core/test/naive/keys.js';
import { applyMerge } from '../../../../core/test/naive/merge.js';
import { nextMoment } from '../../../../core/test/naive/moments.js';
import { outcomeOf } from '../../../../core/test/naive/outcome.js';
import { changesBetween, numberAt, valueAt } from '../../../../core/test/naive/read.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { applyUpdate, checkKept, demand, timeFor } from '../../../../core/test/naive/update.js';
import { entriesOf } from './history.js';
import { netEffectOf } from './net-effect.js';
import { renamedRecord } from './renames.js';
import { announce } from './writes.js';

/** Every value that is written otherwise in the second record, even if it reads the same. */
const movesBetween = (start, end) =>
  [...new Set([...start.written.keys(), ...end.written.keys()])]
    .filter((path) => start.written.get(path)?.value !== end.written.get(path)?.value)
    .map((path) => end.layout.place(path))
    .map((place) => ({ path: place.path, before: valueAt(start, place), after: valueAt(end, place) }));

/** One entry for each path and each unbroken series of steps on it with the same reason. */
function netEntries(replayed) {
  const series = [];
  for (const { start, done, reason } of replayed) {
    // A first write of 0 is no change, but it is a step, and its reason counts.
    const changes = movesBetween(start, done.record);
    const entries = entriesOf({ ...done, changes }, { reason });
    for (const { path } of changes) {
      const [entry, last] = [entries.find((one) => one.path === path), series.findLast((one) => one.path === path)];
      if (entry && last?.entry && last.entry.reason === reason) last.entry = { ...entry, before: last.entry.before };
      else series.push({ path, entry });
    }
  }
  const entries = series.flatMap(({ entry }) => entry ?? []).filter(({ before, after }) => before !== after);
  return entries.map((entry) => ({
    ...entry,
    at: undefined,
    lastStepAt: entry.at,
    batch: replayed[0].done.moment.turn,
  }));
}

/** Replays every step on the stored values, and gives what each did. If several are refused, any may be reported. */
function replay(first, steps, { at, reason }, nowMs, knowsExpired) {
  let record = first;
  const codes = new Set();
  const replayed = steps.map(({ update, offer, nowMs: thenMs }) => {
    const start = record;
    const { layout } = start;
    const dated = { ...update, at: at ?? new Date(thenMs).toISOString() };
    const clockMs = knowsExpired ? thenMs : nowMs;
    const options = { moment: nextMoment(nowMs), replayed: { madeMs: thenMs, nowMs } };
    const done = outcomeOf(() => {
      if (offer === undefined) return applyUpdate(record, dated, clockMs, options);
      const [whole, newer] = [offer.whole, offer.newer].map((one) => renamedRecord(one, layout, clockMs));
      return applyMerge(record, { whole, newer }, clockMs, { ...options, ...timeFor(layout, dated, clockMs) });
    });
    if (done.refused) codes.add(done.refused);
    else record = done.record;
    return { start, done, label: update.label, reason: reason ?? update.reason };
  });
  if (codes.size > 0) throw new Refusal([...codes].join(' or '));
  return replayed;
}

/** The places of a record's counters that have `keep`, and of the ratios of those. */
function keptPlaces({ layout, written }) {
  const hasKeep = (place) =>
    (place.options.ratio ? layout.partsOf(place) : [place]).some(({ options }) =>
      layout.unitsOf(place).some((unit) => options.keep?.[unit]),
    );
  return [...written.keys()]
    .map((path) => layout.place(path))
    .flatMap((place) => [
      place,
      ...Object.entries(place.group.values)
        .filter(([, { ratio }]) => ratio)
        .map(([name]) => layout.beside(place, { name }))
        .filter((ratio) => place.period === undefined || layout.unitsOf(ratio).includes(unitOf(place.period))),
    ])
    .filter(hasKeep);
}

/** Whether the schema, and the values at those places, are still as the match found them. */
function isUndisturbed(base, stored, startMs, nowMs) {
  const isWithin = (one, other, timeMs) =>
    keptPlaces(one).every((place) => {
      const [here, there] = [one, other].map((record) => numberAt(record, place, timeMs));
      return !here.isOnBoard || (there.isOnBoard && there.value === here.value);
    });
  return (
    base.layout.revision === stored.layout.revision && isWithin(stored, base, startMs) && isWithin(base, stored, nowMs)
  );
}

/** The record, with the periods noted that have expired since the steps counted them, or ceased to. */
function withPassedOver(after, stored, nowMs) {
  const record = after.copy();
  const { layout } = record;
  for (const [path, periods] of after.counted) {
    const before = stored.counted.get(path) ?? [];
    if (periods === before) continue;
    const moved = [...periods, ...before].filter((period) => periods.includes(period) !== before.includes(period));
    for (const place of moved.map((period) => layout.beside(layout.sourceOf(layout.place(path)), { period })))
      if (layout.isExpired(place, nowMs)) record.unjudged.set(place.path, true);
  }
  return record;
}

function applySteps({ book, type, nowMs }, match, steps, options) {
  const layout = book.layouts[type];
  const stored = book.subject(type, match.id);
  const time = timeFor(layout, options, nowMs);
  checkKept(layout, options, time);
  demand(stored.record, options.if, time);

  // A period that has expired since a step is not written. It is read as the record had it, if that is still true.
  const isExpired = (place) => layout.isExpired(place, nowMs);
  const knowsExpired =
    options.at === undefined &&
    match.loads === book.loads &&
    isUndisturbed(match.base, stored.record, steps[0]?.nowMs, nowMs);
  const start = knowsExpired
    ? stored.record.withValuesOf(renamedRecord(match.base, layout, nowMs), isExpired)
    : stored.record;
  const replayed = replay(start, steps, options, nowMs, knowsExpired);
  let subject = stored;
  const asStored = (record) => withPassedOver(record.withValuesOf(stored.record, isExpired), stored.record, nowMs);
  for (const { done, label } of replayed) subject = subject.after({ ...done, record: asStored(done.record) }, label);
  subject = subject.inOneWriteSince(stored);
  if (steps.some(({ offer }) => offer)) subject = subject.with({ mergedTurn: replayed.at(-1).done.moment.turn });
  demand(subject.record, options.ensure, time);

  const entries = netEntries(replayed).filter(({ path }) => !isExpired(layout.place(path)));
  const changes = changesBetween(stored.record, subject.record, nowMs);
  const use = { usedMs: nowMs, request: { ...options, steps }, changes };
  book.put(subject.with({ history: [...stored.history, ...entries] }).withKey(options.key, use));
  announce(book, subject, changes, time.atMs);
  return { changes, replayed: false };
}

export function commit(scope, match, options = {}) {
  const { book, type, nowMs } = scope;
  const layout = book.layouts[type];
  const { key } = options;
  const isRetry = match.steps.length === 0 && key !== undefined && key === match.previous?.key;
  const steps = isRetry ? match.previous.steps : match.steps;
  const { keys } = book.subject(type, match.id);
  const first = firstUse(keys, key, { ...options, steps }, (request) => netEffectOf(layout, request), nowMs);
  const result = first ? replayOf(layout, first.changes) : applySteps(scope, match, match.steps, options);
  match.committed(key, steps);
  return result;
}
