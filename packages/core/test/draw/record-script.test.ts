// A rule that the usual scripts never put to the test would pass whatever the product did.
import { expect, test } from 'vitest';
import { isWindow, periodAt, shifted, unitOf, wallClockMs } from '../naive/calendar.js';
import { Layout } from '../naive/layout.js';
import { outcomeOf } from '../naive/outcome.js';
import { numberAt } from '../naive/read.js';
import { NaiveRecord } from '../naive/record.js';
import { NaiveStatRecord } from '../naive/stat-record.js';
import { drawRecordScript, USUAL_SEEDS } from './record-script.js';
import { firstSeeds } from './seeds.js';

/** Each call, with its outcome and the record that it met. */
const calls = firstSeeds(USUAL_SEEDS).flatMap((seed) => {
  const script = drawRecordScript(seed);
  const layout = new Layout(script.schema, 'player');
  let nowMs;
  const newRecord = () => new NaiveStatRecord(new NaiveRecord(layout), () => nowMs);
  const host = newRecord();
  let guest = newRecord();
  return script.calls.flatMap(({ now, name, args, isGuest }) => {
    nowMs = now.getTime();
    if (name === 'arrive') {
      guest = newRecord();
      return [];
    }
    const naive = isGuest ? guest : host;
    const [{ record }, given] = [naive, name === 'merge' ? [guest] : args];
    const outcome = outcomeOf(() => naive[name](...given));
    return { name, first: args[0], nowMs, layout, record, outcome, guest: guest.record, merged: naive.record };
  });
});

const reads = calls
  .filter(({ name, first }) => name === 'get' && first !== undefined)
  .map((call) => ({ ...call, place: call.layout.placeAt(call.first, call.nowMs) }));

const changes = calls
  .filter(({ name, outcome }) => name !== 'merge' && outcome?.replayed === false)
  .flatMap((call) => call.outcome.changes.map((one) => ({ ...call, ...one, place: call.layout.place(one.path) })));

const having = (list, option) => list.filter(({ place }) => place.options[option]);

const folds = reads
  .filter(({ place, outcome }) => isWindow(place.period) && !outcome.refused)
  .map((read) => ({ ...read, periods: read.record.periodsOf(read.place).map(({ period }) => period) }))
  .filter(({ periods }) => periods.length > 1);

const streaks = having(changes, 'streak');

function spansClockChange({ timeZone }, days) {
  const offsetsMs = days.map((day) => wallClockMs(Date.parse(day), timeZone) - Date.parse(day));
  return new Set(offsetsMs).size > 1;
}

const readsWithDenominatorZero = () =>
  having(reads, 'whenZero').filter(
    ({ layout, record, place, nowMs }) => numberAt(record, layout.partsOf(place)[1], nowMs).value === 0,
  );

const lapses = () =>
  having(reads, 'streak').filter(({ layout, record, place, nowMs, outcome }) => {
    const missed = shifted(periodAt(place.options.streak.every, nowMs, layout.timeZone), -1);
    return outcome === 0 && record.counted.get(place.path)?.includes(shifted(missed, -1));
  });

const merges = calls.filter(({ name }) => name === 'merge');
const accepted = merges.filter(({ outcome }) => !outcome.refused);

/** Each value that both sides of a merge had written, and differently. */
const clashes = accepted.flatMap(({ layout, record, guest, merged }) =>
  [...guest.written.keys()]
    .map((path) => [layout.place(path), ...[record, guest, merged].map(({ written }) => written.get(path)?.value)])
    .map(([place, ours, theirs, after]) => ({ place, ours, theirs, after }))
    .filter(({ ours, theirs }) => ours !== undefined && ours !== theirs),
);
const lasts = clashes.filter(({ place }) => place.options.rule === 'last');

const mergedChanges = accepted.flatMap((call) =>
  call.outcome.changes.map((one) => ({ ...call, ...one, place: call.layout.place(one.path) })),
);

const CASES = {
  'a merge past a bound': () => merges.filter(({ outcome }) => outcome.refused === 'OUT_OF_RANGE'),
  'a merge that clamps': () => having(clashes, 'clamp').filter(({ place, after }) => after === place.options.max),
  'a merge of sums with `initial`': () => having(clashes, 'initial').filter(({ place }) => !place.options.rule),
  'a merge of `once` values': () => having(clashes, 'once'),
  'a merge whose `last` value wins': () => lasts.filter(({ theirs, after }) => after === theirs),
  'a merge whose `last` value loses': () => lasts.filter(({ ours, after }) => after === ours),
  'a merge of two choices in an exclusive group': () =>
    clashes.filter(({ place, theirs, after }) => place.group.exclusive.colour && theirs > after),
  'a merge of two cooldowns': () =>
    accepted.filter(({ record, guest }) => [...guest.startsMs.keys()].some((path) => record.startsMs.has(path))),
  'a merge that unlocks': () => having(mergedChanges, 'unlock').filter(({ guest, path }) => !guest.written.has(path)),
  'a merge that joins two runs': () =>
    having(mergedChanges, 'streak').filter(
      ({ guest, place, nowMs, before, after }) => after > Math.max(before, numberAt(guest, place, nowMs).value),
    ),
  'a merge that cuts a best run': () => accepted.filter(({ record, merged }) => merged.bests.size > record.bests.size),
  'a window of minutes': () => folds.filter(({ periods }) => unitOf(periods[0]) === 'minute'),
  'a window of hours': () => folds.filter(({ periods }) => unitOf(periods[0]) === 'hour'),
  'a window between two names': () => folds.filter(({ first }) => isWindow(first)),
  'a window of a roll-up': () => folds.filter(({ place }) => place.kind === 'rollUp'),
  'a window of a ratio': () => having(folds, 'ratio'),
  'a window under `last`': () => folds.filter(({ place }) => place.options.rule === 'last'),
  'a window over New Year': () => folds.filter(({ periods }) => parseInt(periods[0]) < parseInt(periods.at(-1))),
  'a window over a clock change': () =>
    folds.filter(({ layout, periods }) => unitOf(periods[0]) === 'day' && spansClockChange(layout, periods)),
  'a window past `keep`': () => reads.filter(({ outcome }) => outcome?.refused === 'OUT_OF_RANGE'),
  'an earlier period that is written': () =>
    reads.filter(({ first, record, place }) => /@[a-z]+-\d+$/.test(first) && record.written.has(place.path)),
  'a cooldown that refuses': () => calls.filter(({ outcome }) => outcome?.retryAt),
  'a cooldown that has passed': () =>
    changes.filter(
      ({ first, record, path }) => !first.force && !first.set && !first.reset && record.startsMs.has(path),
    ),
  'a time that is written': () => changes.filter(({ place }) => place.options.type === 'time'),
  'a ratio with `whenZero` over 0': () => readsWithDenominatorZero().filter(({ outcome }) => outcome > 0),
  'a streak that lapses': lapses,
  'a streak in a half-hour zone': () =>
    streaks.filter(({ layout, after }) => layout.timeZone.endsWith('St_Johns') && after > 2),
  'a streak over a clock change': () =>
    streaks.filter(({ layout, place, nowMs, after }) => {
      const today = periodAt('day', nowMs, layout.timeZone);
      const { every, best } = place.options.streak;
      return every === 'day' && !best && after > 1 && spansClockChange(layout, [shifted(today, 1 - after), today]);
    }),
  'a streak with `atLeast`': () => streaks.filter(({ place, after }) => place.options.streak.atLeast > 0 && after > 1),
  'a streak of a ratio': () =>
    streaks.filter(({ layout, place, after }) => layout.sourceOf(place).options.ratio && after > 1),
  'a streak longer than `keep`': () =>
    streaks.filter(({ layout, place, after }) => after > layout.keepOf(place, place.options.streak.every)),
  'a late event that joins two runs': () =>
    streaks.filter(({ first, before, after }) => first.at && before > 0 && after > before + 1),
  'a cut that lowers the best': () =>
    streaks.filter(({ place, before, after }) => place.options.streak.best && after < before),
  'a level that falls': () => having(changes, 'levels').filter(({ before, after }) => after < before),
  'a level of a streak': () =>
    having(changes, 'levels').filter(({ layout, place }) => layout.sourceOf(place).options.streak),
  'a matrix flag that unlocks': () =>
    having(changes, 'unlock').filter(({ first, place, after }) => place.activity && after && !first.set),
};

test.each(Object.keys(CASES))('the usual scripts reach %s', (name) => {
  expect(CASES[name]().length).toBeGreaterThan(0);
});
