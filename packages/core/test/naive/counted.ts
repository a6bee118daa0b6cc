// Keeps the list of the periods that have counted towards each streak.
import { unitOf } from './calendar.js';
import { overlap } from './layout.js';
import { numberAt } from './read.js';

function counts(record, streak, period) {
  const { layout } = record;
  const { atLeast } = streak.options.streak;
  const { value, isOnBoard } = numberAt(record, layout.beside(layout.sourceOf(streak), { period }));
  return isOnBoard && (atLeast === undefined ? value !== 0 : value >= atLeast);
}

function judge(record, streak, period, nowMs) {
  const { layout, counted, unjudged } = record;
  const source = layout.beside(layout.sourceOf(streak), { period });
  if (layout.isExpired(source, nowMs)) return void unjudged.set(source.path, true);
  const others = (counted.get(streak.path) ?? []).filter((other) => other !== period);
  counted.set(streak.path, counts(record, streak, period) ? [...others, period] : others);
}

/** Judges the periods of these places afresh. One that is no longer kept stays as it was judged. */
export function recount(record, places, nowMs, isWanted?) {
  const { layout } = record;
  for (const place of places.filter(({ period }) => period !== undefined)) {
    const { period } = place;
    for (const streak of layout.siblingsWith('streak', place)) {
      const isOfPlace = overlap(layout.beside(layout.sourceOf(streak), { period }), place);
      const isCounted = isOfPlace && unitOf(period) === streak.options.streak.every;
      if (isCounted && (isWanted?.(streak) ?? true)) judge(record, streak, period, nowMs);
    }
  }
}

/** As `recount`, but an expired period that would be judged as it was is not passed over. */
export function recountChanged(record, places, nowMs) {
  for (const place of places) {
    const hasCounted = ({ path }) => record.counted.get(path)?.includes(place.period) ?? false;
    recount(record, [place], nowMs, (streak) => counts(record, streak, place.period) !== hasCounted(streak));
  }
}

/** Forgets the runs of the streaks that `isForgotten` names, and fills them in from the periods that are kept. */
export function refill(record, isForgotten, nowMs) {
  const { layout, counted, bests, written } = record;
  for (const path of counted.keys())
    if (isForgotten(layout.place(path))) for (const table of [counted, bests]) table.delete(path);
  const places = Array.from(written.keys(), (path) => layout.place(path));
  recount(record, places, nowMs, isForgotten);
}

/** Whether the clock has gone back to a period that a streak passed over as expired. Its length is then not promised. */
export const isBackInUnjudged = ({ layout, unjudged }, nowMs) =>
  [...unjudged.keys()].some((path) => !layout.isExpired(layout.place(path), nowMs));
