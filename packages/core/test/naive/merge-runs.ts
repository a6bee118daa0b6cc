// What a merge makes of the streaks of two records.
import { periodAt, shifted } from './calendar.js';
import { recountChanged } from './counted.js';
import { streakAt } from './streaks.js';

/** The periods that have counted, as lists of those that follow each other. */
export function runsIn(periods = []) {
  const runs = [];
  for (const period of periods.toSorted()) {
    if (runs.at(-1)?.at(-1) === shifted(period, -1)) runs.at(-1).push(period);
    else runs.push([period]);
  }
  return runs;
}

/** A run that can lapse expires with the last period that could prolong it. */
function isExpired(layout, streak, run, nowMs) {
  const next = layout.beside(layout.sourceOf(streak), { period: shifted(run.at(-1), 1) });
  return !streak.options.streak.best && layout.isExpired(next, nowMs);
}

/** The periods of both. A run that has expired gives way to a kept one that it meets. */
function joined(record, other, streak, nowMs) {
  const { layout } = record;
  const runs = [record, other].flatMap(({ counted }) => runsIn(counted.get(streak.path)));
  const kept = runs.filter((run) => !isExpired(layout, streak, run, nowMs));
  const givesWay = (run) => !kept.includes(run) && kept.some(([first]) => first <= shifted(run.at(-1), 1));
  const gone = runs.filter(givesWay).map((run) => shifted(run.at(-1), 1));
  for (const period of gone) record.unjudged.set(layout.beside(layout.sourceOf(streak), { period }).path, true);
  return [...new Set(runs.filter((run) => !givesWay(run)).flat())];
}

/** Brings the other's runs into a record that has its values already. Gives the periods in which those runs end. */
export function mergeRuns(record, other, nowMs) {
  const { layout } = record;
  const before = record.copy();
  const ends = [];
  for (const path of other.unjudged.keys()) record.unjudged.set(path, true);
  for (const [path, length] of other.bests) record.bests.set(path, Math.max(length, record.bests.get(path) ?? 0));
  for (const [path, periods] of other.counted) {
    const streak = layout.place(path);
    record.counted.set(path, joined(record, other, streak, nowMs));
    const kept = runsIn(periods).filter((run) => !isExpired(layout, streak, run, nowMs));
    const longAgo = other.bests.has(path) ? [periodAt(streak.options.streak.every, 0, 'UTC')] : [];
    for (const period of [...kept.map((run) => run.at(-1)), ...longAgo])
      ends.push(layout.beside(layout.sourceOf(streak), { period }));
  }
  recountChanged(
    record,
    Array.from(other.written.keys(), (path) => layout.place(path)),
    nowMs,
  );

  for (const streak of Array.from(record.counted.keys(), (path) => layout.place(path))) {
    if (!streak.options.streak.best) continue;
    const [ours, theirs, merged] = [before, other, record].map((one) => streakAt(one, streak, nowMs, nowMs));
    if (merged < Math.max(ours, theirs)) record.bests.set(streak.path, Math.max(ours, theirs));
  }
  return ends;
}
