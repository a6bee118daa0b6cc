import { isDerived } from '../naive/layout.js';
import { defined, stepsOf } from './counters.js';
import { drawFilter } from './filters.js';
import { isFlag, isNumber, isTime, isWildcard, isWritable } from './paths.js';
import { drawInstant, drawTime } from './times.js';

export const isCounter = (place) => isWritable(place) && isNumber(place);

const drawSteps = (random) => (random.chance(0.05) ? random.whole(-9, 16) : random.whole(-2, 4));

/** A verb that fits the place, with its path and value. */
export function drawWriteTo(random, paths, place, steps = drawSteps(random)) {
  const { options } = place;
  if (options.type === 'flag') return ['set', place.path, random.chance(0.7)];
  if (isTime(place)) return [random.pick(['set', 'submit']), place.path, drawInstant(random, paths)];
  const add = options.rule === 'max' || options.rule === 'min' ? 'submit' : 'add';
  const verb = random.pick([add, add, add, 'submit', 'submit', 'set']);
  return [verb, verb === 'set' ? paths.pathOf(place) : place.path, stepsOf(options, steps)];
}

export function drawWrite(random, paths) {
  const isWanted = random.chance(0.25) ? isFlag : isCounter;
  return drawWriteTo(random, paths, paths.place(isWanted));
}

export function drawReset(random, paths, { wildcard = false } = {}) {
  const place = paths.place((one) => !isDerived(one) && (wildcard || !isWildcard(one)));
  const hasPeriods =
    place.options.periods || (['group', 'activity'].includes(place.kind) && place.group.kind !== 'flags');
  return hasPeriods && random.chance(0.3) ? `${place.path}@*` : paths.pathOf(place);
}

export const drawReason = (random) => random.pick(['refund', 'bonus']);

/** An update with any part and option but a key. */
export function drawUpdate(random, paths) {
  const writes = random.several(0, 4, () => drawWrite(random, paths));
  const wildcard = random.chance(0.12);
  if (wildcard) writes.push(drawWriteTo(random, paths, paths.place(isWildcard)));
  const parts = {};
  for (const [verb, path, value] of writes) parts[verb] = { ...parts[verb], [path]: value };
  return defined({
    ...parts,
    if: random.maybe(0.08, () => drawFilter(random, paths)),
    reset: random.maybe(0.2, () => random.several(1, 2, () => drawReset(random, paths, { wildcard }))),
    ensure: random.maybe(0.08, () => drawFilter(random, paths)),
    at: random.maybe(0.2, () => drawTime(random, paths)),
    reason: random.maybe(0.2, () => drawReason(random)),
    label: random.maybe(0.08, () => random.pick(['Ace', 'Zoë', ''])),
    wildcard: wildcard && random.chance(0.95) ? true : undefined,
    force: random.maybe(0.2, () => true),
  });
}

/** The same update in other words, as a retry may have it. */
export function reworded(random, update) {
  const shuffled = (part) => {
    if (Array.isArray(part)) return random.shuffled(part);
    if (typeof part !== 'object' || part instanceof Date) return part;
    return Object.fromEntries(random.shuffled(Object.entries(part)).map(([key, inner]) => [key, shuffled(inner)]));
  };
  const idle = Object.entries({ wildcard: true, force: false, add: {}, set: {}, reset: [], if: {} });
  return shuffled({ ...Object.fromEntries(random.some(0, 2, idle)), ...update });
}
