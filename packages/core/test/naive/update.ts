import { timeOf } from './calendar.js';
import { recount } from './counted.js';
import { Edit } from './edit.js';
import { matches, namesExpired } from './filter.js';
import { nextMoment } from './moments.js';
import { changesBetween } from './read.js';
import { Refusal } from './refusal.js';
import { runUnlocks } from './unlocks.js';

export const VERBS = ['set', 'add', 'submit'];

export const timeFor = (layout, { at }, nowMs) => ({
  nowMs,
  atMs: at === undefined ? nowMs : timeOf(at, layout.timeZone),
});

/** Refuses an update that is wrong whatever the values are. */
export function checkForm(layout, update) {
  const paths = [...(update.reset ?? []), ...VERBS.flatMap((verb) => Object.keys(update[verb] ?? {}))];
  const isWildcard = (path) => ['rollUp', 'count'].includes(layout.place(path).kind);
  if (!update.wildcard && paths.some(isWildcard)) throw new Refusal('BAD_VALUE');
}

/** A period that is no longer kept is unknown, so no condition on it can be judged. */
export function checkKept(layout, update, time) {
  if ([update.if, update.ensure].some((filter) => namesExpired(layout, filter, time)))
    throw new Refusal('OUT_OF_RANGE');
}

export function demand(record, filter, time) {
  if (!matches(record, filter, time)) throw new Refusal('CONDITION_FAILED');
}

/**
 * What an update does: the `record` after it, its `changes`, and the `followers` among them, which history leaves out.
 * Its key and label are for the caller.
 * @param replayed Of a step at a commit: `{ madeMs, nowMs }`, when it was made and the time of the commit.
 */
export function applyUpdate(record, update, nowMs, { moment = nextMoment(nowMs), replayed, source } = {}) {
  const { layout } = record;
  const time = timeFor(layout, update, nowMs);
  checkForm(layout, update);
  checkKept(layout, update, time);
  demand(record, update.if, time);

  const edit = new Edit(record, { time, moment, force: update.force, replayed, source });
  for (const path of update.reset ?? []) edit.reset(layout.placeAt(path, time.atMs));
  for (const verb of VERBS) {
    for (const [path, given] of Object.entries(update[verb] ?? {}))
      edit.write(verb, layout.placeAt(path, time.atMs), given);
  }
  recount(edit.record, edit.touched, nowMs);
  runUnlocks(edit);

  demand(edit.record, update.ensure, time);
  const changes = changesBetween(record, edit.record, nowMs);
  return { record: edit.record, changes, followers: edit.followers, atMs: time.atMs, moment };
}
