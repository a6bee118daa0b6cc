import { drawFilter } from './filters.js';
import { drawReset, drawWrite } from './updates.js';

/** A call on a `StatRecord`: `{ name, args }`. */
export function drawRecordCall(random, paths, drawUpdate) {
  const [name, ...args] = random.weighted(
    [8, () => drawWrite(random, paths)],
    [8, () => ['update', drawUpdate()]],
    [1, () => ['reset', ...random.several(1, 2, () => drawReset(random, paths))]],
    [3, () => ['get', paths.any()]],
    [1, () => ['get']],
    [2, () => ['matches', drawFilter(random, paths)]],
  );
  return { name, args };
}
