import { DAY_MS, timeOf } from './calendar.js';
import { Refusal } from './refusal.js';
import { isFromNow, isPath, resolved } from './times.js';

export const KEY_LIFE_MS = 7 * DAY_MS;
/** A key that is older than this is taken to be met by a wrong clock, and counts again. */
export const WRONG_CLOCK_MS = KEY_LIFE_MS + 400 * DAY_MS;

export const isInUse = ({ usedMs }, nowMs) => nowMs - usedMs < KEY_LIFE_MS || nowMs - usedMs > WRONG_CLOCK_MS;

/** Text that is the same for two updates if they mean the same. */
export function meaningOf(layout, update) {
  const named = (side) => {
    if (isPath(side)) return layout.place(side).path;
    return isFromNow(side) ? side : resolved(side, undefined, layout.timeZone);
  };
  const list = (paths = []) => paths.map(named).sort();
  const table = (values = {}) =>
    Object.entries(values)
      .map((entry) => entry.map(named).join('='))
      .sort();
  const filter = ({ all, any, none, atLeast, atMost } = {}) =>
    // An empty `any` never holds, so it is not the same as none.
    [list(all), any && list(any), list(none), table(atLeast), table(atMost)];
  const { reset, set, add, submit, at, reason, label, force = false } = update;
  return JSON.stringify([
    ...[filter(update.if), list(reset), table(set), table(add), table(submit), filter(update.ensure)],
    ...[at && timeOf(at, layout.timeZone), reason, label, force],
  ]);
}

/**
 * The first use of a key, if this call is a retry of it.
 * @param keys `{ usedMs, request, … }` by key.
 * @param meaning Gives the meaning of a request, in today's names.
 */
export function firstUse(keys, key, request, meaning, nowMs) {
  const used = keys.get(key);
  if (used === undefined || !isInUse(used, nowMs)) return undefined;
  if (meaning(used.request) !== meaning(request)) throw new Refusal('KEY_REUSED');
  return used;
}

export const replayOf = (layout, changes) => ({
  changes: changes.map((change) => ({ ...change, path: layout.place(change.path).path })),
  replayed: true,
});
