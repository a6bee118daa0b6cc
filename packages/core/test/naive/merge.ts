// Folds one record into another.
import { laterStartMs } from './cooldowns.js';
import { Edit } from './edit.js';
import { followLast } from './last.js';
import { byMoment, nextMoment } from './moments.js';
import { mergeRuns } from './merge-runs.js';
import { clamped, fold, minus } from './numbers.js';
import { changesBetween, unwrittenValue } from './read.js';
import { Refusal } from './refusal.js';
import { runUnlocks } from './unlocks.js';

/** When a value last changed, or any of those in a roll-up. */
const changedAt = (record, place) =>
  record
    .writtenUnder(place)
    .map(({ path }) => record.written.get(path).changed)
    .sort(byMoment)
    .at(-1);

/** `{ whole, newer }`: a record that is to be merged, and the same without the `last` values that are not the later. */
export function offerOf(whole, into) {
  const isOlder = (place) => {
    const [theirs, ours] = [whole, into].map((record) => place.options.rule === 'last' && changedAt(record, place));
    return theirs && ours && byMoment(theirs, ours) <= 0;
  };
  return { whole, newer: whole.without(isOlder) };
}

/** Whether the record's own `once` value, or its choice in an exclusive group, stays. */
function isSettled({ layout, written }, place) {
  if (place.options.once)
    return written.has(place.path) || written.has(layout.beside(place, { period: undefined }).path);
  const rivals = Object.values(place.group.exclusive).filter((names) => names.includes(place.name));
  return rivals.flat().some((name) => written.get(layout.beside(place, { name }).path)?.value);
}

function foldedValue(place, ours, theirs) {
  const { options, period } = place;
  if (options.type === 'flag') return Math.max(ours, theirs);
  const isSum = (options.rule ?? 'sum') === 'sum';
  const value = fold(options, [ours, isSum ? minus(theirs, unwrittenValue(place)) : theirs]);
  if (period !== undefined || value === clamped(options, value)) return value;
  if (!options.clamp) throw new Refusal('OUT_OF_RANGE');
  return clamped(options, value);
}

function folded(place, ours, theirs) {
  if (ours === undefined) return theirs;
  const value = foldedValue(place, ours.value, theirs.value);
  if (value === ours.value) return ours;
  const isSum = (place.options.rule ?? 'sum') === 'sum';
  return { value, changed: isSum ? [ours.changed, theirs.changed].sort(byMoment).at(-1) : theirs.changed };
}

/** The roll-up of a `last` property is the newer record's, if a cell still holds that value. */
function mergeLastWritten(record, { whole, newer }) {
  for (const path of whole.lastWritten.keys()) {
    const rollUp = record.layout.place(path);
    const value = newer.lastWritten.get(path) ?? record.lastWritten.get(path);
    record.lastWritten.set(path, value);
    const isHeld = record.writtenUnder(rollUp).some((cell) => record.written.get(cell.path).value === value);
    if (!isHeld) followLast(record, rollUp, value, undefined);
  }
}

/**
 * What a merge does, as `applyUpdate` tells it of an update.
 * @param replayed Given at a commit, with which all that is merged is reached.
 */
export function applyMerge(into, offer, nowMs, { atMs = nowMs, moment = nextMoment(nowMs), replayed } = {}) {
  const { layout } = into;
  const { whole, newer } = offer;
  const edit = new Edit(into, { time: { nowMs, atMs }, moment });
  const { record } = edit;
  for (const [path, theirs] of newer.written) {
    const [place, ours] = [layout.place(path), into.written.get(path)];
    const merged = isSettled(into, place) ? ours : folded(place, ours, theirs);
    if (merged !== ours) record.written.set(path, replayed ? { ...merged, changed: moment } : merged);
  }
  mergeLastWritten(record, offer);
  for (const [path, startMs] of whole.startsMs)
    record.startsMs.set(path, laterStartMs(into.startsMs.get(path) ?? startMs, startMs, nowMs));

  const places = Array.from(whole.written.keys(), (path) => layout.place(path));
  const runEnds = mergeRuns(record, whole, nowMs);
  edit.touched.push(...places.filter((place) => !layout.isExpired(place, nowMs)), ...runEnds);
  runUnlocks(edit);
  const followers = new Set(places.filter(({ period }) => period !== undefined).map(({ path }) => path));
  return { record, changes: changesBetween(into, record, nowMs), followers, atMs, moment };
}
