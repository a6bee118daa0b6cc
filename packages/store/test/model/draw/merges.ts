// Two subjects, or two records, that do the same things and are then merged.
import { defined, stepsOf } from '../../../../core/test/draw/counters.js';
import { drawPastime } from '../../../../core/test/draw/guests.js';
import { isNumber } from '../../../../core/test/draw/paths.js';
import { isCounter } from '../../../../core/test/draw/updates.js';
import { checkOut, commit, interfere, playSteps } from './matches.js';
import { inspect, rename } from './upkeep.js';
import { drawWriteCalls } from './writes.js';

/** A book and a record in memory each order the writes of one millisecond, but only their own. */
const APART_MS = 10;

function look(story, type, id, pastime) {
  const paths = story.random.several(2, 3, pastime.drawRead);
  const boards = paths.filter((path) => isNumber(story.paths[type].layout.place(path)));
  story.call(story.program(), [
    ...['get', 'history'].map((name) => ({ name, type, args: [id] })),
    { name: 'list', type, args: [{ with: paths }] },
    ...boards.map((path) => ({ name: 'top', type, args: [path] })),
  ]);
}

/** A guest signs in. A third subject does as they do, so that the merged values have ties. */
export function signIn(story, moveClock, yearsAhead) {
  const { random } = story;
  const type = story.type();
  const [from, into, rival] = random.some(3, 3, story.ids);
  const pastime = drawPastime(random, story.paths[type]);
  const keys = random.several(2, 2, () => story.freshName('sign-in'));
  const drawCall = (id) => ({
    name: 'update',
    type,
    args: [id, defined({ ...pastime.drawUpdate(), key: random.maybe(0.15, () => random.pick(keys)) })],
  });
  // Two subjects with a long past mostly break some bound together.
  const fresh = [from, into, rival].filter((id) => random.chance(id === from ? 0.5 : 0.2));
  const calls = fresh.map((id) => ({ name: 'delete', type, args: [id] }));
  story.call(story.program(), [...calls, drawCall(from)]);
  for (let left = random.whole(2, 6); left > 0; left--) {
    const updates = random.several(2, 5, () => drawCall(random.pick([from, from, into, into, rival])));
    story.call(story.program(), updates);
    calls.push(...updates);
    moveClock(pastime.stepMs());
  }
  if (random.chance(0.15)) story.call(story.program(), [{ name: 'delete', type, args: [into] }]);
  const others = random.chance(0.2) ? drawWriteCalls(story) : [];
  const merge = { name: 'merge', type, args: [{ from, into }] };
  if (random.chance(0.05)) yearsAhead(() => story.call(story.program(), [drawCall(from), merge]));
  story.call(story.program(), random.shuffled([merge, ...others]));
  look(story, type, into, pastime);
  const retries = calls.filter(({ args }) => args[1]?.key).map((call) => ({ ...call, args: [into, call.args[1]] }));
  story.call(story.program(), [...retries, drawCall(into), drawCall(rival)]);
  look(story, type, into, pastime);
  if (random.chance(0.3)) inspect(story);
}

/** A rival reaches what two newcomers have together, before, between or after them. With one alone, it is a rename. */
export function tieWithRival(story) {
  const { random } = story;
  const type = story.type();
  const paths = story.paths[type];
  const [from, into, rival] = random.some(3, 3, story.ids);
  const place = paths.place(isCounter);
  const writers = random.chance(0.7) ? [from, into, rival, rival] : [from, rival];
  const update = { submit: { [place.path]: stepsOf(place.options, 1) }, force: true };
  story.call(story.program(), [
    ...[from, into, rival].map((id) => ({ name: 'delete', type, args: [id] })),
    ...random.shuffled(writers).map((id) => ({ name: 'update', type, args: [id, update] })),
    { name: 'merge', type, args: [{ from, into }] },
  ]);
  look(story, type, into, { drawRead: () => paths.readPathOf(place) });
}

/** Another subject's checked-out record, or one that has never met the book. */
function drawGuest(story, match) {
  const { by, type, schema } = match;
  const guest = { ...match, name: story.freshName('guest') };
  const isOffline = by === 'main' && story.random.chance(0.7);
  const call = isOffline ? { name: 'offline', args: [schema] } : { name: 'checkout', args: [story.id()] };
  story.act(by, { ...call, type, match: guest.name });
  return guest;
}

/** What a guest did is merged into a checked-out record, which is then committed. */
export function bringGuest(story, moveClock) {
  const { random, clock } = story;
  moveClock(clock.latestMs - clock.nowMs);
  const checkedOut = checkOut(story);
  const pastime = drawPastime(random, checkedOut.paths);
  const match = { ...checkedOut, counters: pastime.counters };
  const guest = drawGuest(story, match);
  const play = (record) =>
    playSteps(story, record, [{ name: 'update', args: [defined({ ...pastime.drawUpdate(), at: undefined })] }]);
  const merge = (into, other) => playSteps(story, into, [{ name: 'merge', other: other.name }]);
  moveClock(APART_MS);
  for (let left = random.whole(2, 6); left > 0; left--) {
    random.several(1, 3, () => play(random.pick([guest, guest, match])));
    moveClock(pastime.stepMs());
  }
  moveClock(APART_MS);
  merge(match, random.chance(0.97) ? guest : match);
  playSteps(story, match, [{ name: 'get', args: [] }]);
  if (random.chance(0.4)) play(match);
  if (random.chance(0.3)) moveClock(pastime.stepMs());
  if (random.chance(0.3)) interfere(story, match);
  // Left for later, it may be committed after a rename.
  if (random.chance(0.15)) return void story.matches.push(match);

  const options = commit(story, match);
  look(story, match.type, match.id, pastime);
  if (random.chance(0.7)) return;
  // The same guest again, as after a crash.
  moveClock(APART_MS);
  if (random.chance(0.3)) rename(story);
  const again = { ...checkOut(story, match, match.by), counters: match.counters };
  merge(again, guest);
  commit(story, again, options);
}
