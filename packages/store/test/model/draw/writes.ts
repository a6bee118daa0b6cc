import { defined } from '../../../../core/test/draw/counters.js';
import { drawFilter } from '../../../../core/test/draw/filters.js';
import { drawReset, drawUpdate, drawWrite, reworded } from '../../../../core/test/draw/updates.js';

/** One write with a reason or so. Unlike a larger update, it is seldom refused, even on many subjects. */
function drawSmallUpdate({ random, paths }, type) {
  const [verb, path, value] = drawWrite(random, paths[type]);
  return { [verb]: { [path]: value }, ...random.pick([{}, {}, { force: true }, { reason: 'bonus' }]) };
}

const drawAnyUpdate = (story, type) =>
  story.random.chance(0.5) ? drawSmallUpdate(story, type) : drawUpdate(story.random, story.paths[type]);

/** `{ type, id, …update }`. A key mostly comes back for the same subject, and now and then for another. */
function drawEntry(story, keyChance = 0.25) {
  const { random } = story;
  const drawNew = ({ type, id } = { type: story.type(), id: story.id() }) => ({
    type,
    id,
    ...drawAnyUpdate(story, type),
  });
  if (!random.chance(keyChance)) return drawNew();
  const [key, entry] = story.retries.update.draw(drawNew);
  return { ...reworded(random, entry), key, ...(random.chance(0.1) && { id: story.id() }) };
}

/** Entries under one key: a reward, a trade, a trade given twice, or one with only a part repeated. */
function drawTrade(story) {
  const { random } = story;
  const [key, entries] = story.retries.trade.draw(() => {
    const updates = random.several(1, 2, () => drawSmallUpdate(story, 'player'));
    const sides = random.several(2, 3, () => ({ type: 'player', id: story.id(), ...random.pick(updates) }));
    return random.pick([sides, sides, [...sides, ...sides], [...sides, sides[0]]]);
  });
  return entries.map((entry) => ({ ...reworded(random, entry), key }));
}

function drawApply(story) {
  const { random } = story;
  const drawEntries = () =>
    random.chance(0.3) ? drawTrade(story) : random.several(1, 4, () => drawEntry(story, 0.15));
  if (random.chance(0.6)) return { name: 'apply', args: [drawEntries()] };
  const [key, entries] = story.retries.call.draw(drawEntries);
  // A call's key is not an entry's, even if it is spelt the same.
  return {
    name: 'apply',
    args: [entries.map((entry) => reworded(random, entry)), { key: key.replace('call', 'update') }],
  };
}

function drawUpdateAll(story) {
  const { random } = story;
  const drawNew = ({ type } = { type: story.type() }) => ({ type, update: drawAnyUpdate(story, type) });
  const [key, { type, update }] = random.chance(0.4) ? story.retries.all.draw(drawNew) : [undefined, drawNew()];
  const where = random.maybe(0.5, () => drawFilter(random, story.paths[type]));
  return { name: 'updateAll', type, args: [defined({ ...update, key }), defined({ where })] };
}

function drawWriteCall(story) {
  const { random } = story;
  const [type, id] = [story.type(), story.id()];
  const paths = story.paths[type];
  const onSubject = (name, ...args) => ({ name, type, args: [id, ...args] });
  const asUpdate = ({ type, id, ...update }) => ({ name: 'update', type, args: [id, update] });
  return random.weighted(
    [30, () => onSubject(...drawWrite(random, paths))],
    [40, () => asUpdate(drawEntry(story))],
    [3, () => onSubject('reset', ...random.several(1, 2, () => drawReset(random, paths)))],
    [1, () => onSubject('delete')],
    [1.5, () => ({ name: 'merge', type, args: [{ from: id, into: story.id() }] })],
    [14, () => drawApply(story)],
    [5, () => drawUpdateAll(story)],
  );
}

export const drawWriteCalls = (story) => story.random.several(1, 12, () => drawWriteCall(story));

export const write = (story) => story.call(story.program(), drawWriteCalls(story));
