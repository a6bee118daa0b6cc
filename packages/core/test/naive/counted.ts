// Keeps the list of the periods that have counted towards each streak.
import { unitOf } from './calendar.js';
import { overlap } from './layout.js';
import { numberAt } from './read.js';

/** Judges afresh, for each streak, the periods of these places. One that is no longer kept stays as it was judged. */
export function recount(record, places, nowMs) {
  const { layout, counted } = record;
  for (const place of places.filter(({ period }) => period !== undefined)) {
    for (const streak of layout.siblingsWith('streak', place)) {
      const { every, atLeast } = streak.options.streak;
      const source = layout.beside(layout.sourceOf(streak), { period: place.period });
      if (unitOf(place.period) !== every || !overlap(source, place) || layout.isExpired(source, nowMs)) continue;
      const { value, isOnBoard } = numberAt(record, source, nowMs);
      const counts = isOnBoard && (atLeast === undefined ? value !== 0 : value >= atLeast);
      const others = (counted.get(streak.path) ?? []).filter((period) => period !== place.period);
      counted.set(streak.path, counts ? [...others, place.period] : others);
    }
  }
}

/** Forgets the runs of the streaks that `isForgotten` names, and fills them in from the periods that are kept. */
export function refill(record, isForgotten, nowMs) {
  const { layout, counted, written } = record;
  const spared = [...counted].filter(([path]) => !isForgotten(layout.place(path)));
  counted.clear();
  recount(
    record,
    Array.from(written.keys(), (path) => layout.place(path)),
    nowMs,
  );
  for (const path of counted.keys()) if (!isForgotten(layout.place(path))) counted.delete(path);
  for (const [path, periods] of spared) counted.set(path, periods);
}
