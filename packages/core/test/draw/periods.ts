// What may follow the `@` of a path.
import { periodAt, shifted } from '../naive/calendar.js';

/** @param reach How many periods a path may go back, the current one among them. */
export function drawPeriod({ random, layout, now, timeMs }, unit, reach) {
  return random.weighted(
    [5, () => unit],
    [reach > 1 ? 2 : 0, () => `${unit}-${random.whole(1, reach - 1)}`],
    [now ? 3 : 0, () => periodAt(unit, timeMs(unit), layout.timeZone)],
  );
}

export function drawWindow({ random, layout, now }, unit, reach) {
  const length = random.whole(random.chance(0.1) ? 1 : Math.min(2, reach), reach);
  if (length > 1 && random.chance(0.15)) return `${unit}-${length - 1}..${random.pick([unit, `${unit}-1`])}`;
  if (now === undefined || random.chance(0.7)) return `${length}${unit}s`;
  const first = shifted(periodAt(unit, now(), layout.timeZone), 1 - length);
  return `${first}..${shifted(first, random.whole(0, length))}`;
}
