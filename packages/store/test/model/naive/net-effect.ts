import { meaningOf } from '../../../../core/test/naive/keys.js';
import { overlap } from '../../../../core/test/naive/layout.js';
import { fold, plus } from '../../../../core/test/naive/numbers.js';
import { resolved } from '../../../../core/test/naive/times.js';
import { VERBS } from '../../../../core/test/naive/update.js';

/** What a keyed commit is known again by: its options, its steps as one update, and what it merged. */
export function netEffectOf(layout, { steps = [], ...options }) {
  const net = { reset: {}, set: {}, add: {}, submit: {} };
  const replace = (place) => {
    for (const verb of VERBS)
      for (const path of Object.keys(net[verb]))
        if (overlap(place, layout.place(path))) Reflect.deleteProperty(net[verb], path);
  };
  for (const { update, nowMs } of steps) {
    for (const place of (update.reset ?? []).map((path) => layout.place(path))) {
      replace(place);
      net.reset[place.path] = true;
    }
    for (const verb of VERBS) {
      for (const [given, written] of Object.entries(update[verb] ?? {})) {
        const place = layout.place(given);
        const value = resolved(written, nowMs, layout.timeZone);
        const soFar = net[verb][place.path];
        if (verb === 'set') replace(place);
        net[verb][place.path] = {
          set: () => value,
          add: () => plus(soFar ?? 0, value),
          submit: () => fold(place.options, [soFar, value]),
        }[verb]();
      }
    }
  }
  const valuesIn = ({ written }) => [...written].map(([path, { value }]) => `${layout.place(path).path}=${value}`);
  const merged = steps.flatMap(({ offer }) => (offer ? valuesIn(offer.whole).sort() : []));
  return [meaningOf(layout, { ...options, ...net, reset: Object.keys(net.reset) }), ...merged].join();
}
