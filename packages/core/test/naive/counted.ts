// Keeps the list of the periods that have counted towards each streak.
import { unitOf } from './calendar.js';
import { overlap } from './layout.js';
import { numberAt } from './read.js';

function judge(record, streak, period, nowMs) {
  const { layout, counted, unjudged } = record;
  const source = layout.beside(layout.sourceOf(streak), { period });
  if (layout.isExpired(source, nowMs)) return void unjudged.set(source.path, true);
  const { atLeast } = streak.options.streak;
  const { value, isOnBoard } = numberAt(record, source, nowMs);
  const counts = isOnBoard && (atLeast === undefined ? value !== 0 : value >= atLeast);
  const others = (counted.get(streak.path) ?? []).filter((other) => other !== period);
  counted.set(streak.path, counts ? [...others, period] : others);
}

/** Judges the periods of these places afresh. One that is no longer kept stays as it was judged. */
export function recount(record, places, nowMs, isWanted?) {
  const { layout } = record;
  for (const place of places.filter(({ period }) => period !== undefined)) {
    const { period } = place;
    for (const streak of layout.siblingsWith('streak', place).filter(isWanted ?? Boolean)) {
      const isOfPlace = overlap(layout.beside(layout.sourceOf(streak), { period }), place);
      if (isOfPlace && unitOf(period) === streak.options.streak.every) judge(record, streak, period, nowMs);
    }
  }
}

/** Forgets the runs of the streaks that `isForgotten` names, and fills them in from the periods that are kept. */
export function refill(record, isForgotten, nowMs) {
  const { layout, counted, written } = record;
  for (const path of counted.keys()) if (isForgotten(layout.place(path))) counted.delete(path);
  const places = Array.from(written.keys(), (path) => layout.place(path));
  recount(record, places, nowMs, isForgotten);
}

/** Whether the clock has gone back to a period that a streak passed over as expired. Its length is then not promised. */
export const isBackInUnjudged = ({ layout, unjudged }, nowMs) =>
  [...unjudged.keys()].some((path) => !layout.isExpired(layout.place(path), nowMs));
