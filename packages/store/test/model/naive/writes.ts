// Each call takes `{ book, type, nowMs }`, and then the arguments of the real one.
import { checkWindows, matches } from '../../../../core/test/naive/filter.js';
import { firstUse, meaningOf, replayOf } from '../../../../core/test/naive/keys.js';
import { nextMoment } from '../../../../core/test/naive/moments.js';
import { changesBetween, get } from '../../../../core/test/naive/read.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { applyUpdate, checkForm, timeFor } from '../../../../core/test/naive/update.js';
import { entriesOf } from './history.js';
import { Subject } from './subject.js';

export function announce(book, { type, id }, changes, atMs) {
  if (changes.length > 0) book.events.push({ kind: 'change', type, id, changes, at: new Date(atMs).toISOString() });
}

/** Bulk work passes a `moment` that all of its updates share. */
export function update({ book, type, nowMs, moment, source }, id, given) {
  const layout = book.layouts[type];
  const subject = book.subject(type, id);
  checkForm(layout, given);
  const first = firstUse(subject.keys, given.key, given, (request) => meaningOf(layout, request), nowMs);
  if (first) return replayOf(layout, first.changes);

  const done = applyUpdate(subject.record, given, nowMs, { moment, source });
  const { changes } = done;
  const history = [...subject.history, ...entriesOf(done, { reason: given.reason, source })];
  book.put(
    subject.after(done, given.label).with({ history }).withKey(given.key, { usedMs: nowMs, request: given, changes }),
  );
  announce(book, subject, changes, done.atMs);
  return { changes, replayed: false };
}

const writeOne = (verb) => (scope, id, path, value) => {
  update(scope, id, { [verb]: { [path]: value } });
  return get(scope.book.subject(scope.type, id).record, path, scope.nowMs);
};

export const [add, submit, set] = ['add', 'submit', 'set'].map(writeOne);

export const reset = (scope, id, ...paths) => update(scope, id, { reset: paths });

function erase({ book, type, nowMs }, id) {
  const [subject, nobody] = [book.subject(type, id), new Subject(type, id, book.layouts[type])];
  book.put(nobody);
  if (subject.exists) book.events.push({ kind: 'delete', type, id, at: new Date(nowMs).toISOString() });
  return { changes: changesBetween(subject.record, nobody.record, nowMs), replayed: false };
}
export { erase as delete };

export function updateAll(scope, given, { where } = {}) {
  const { book, type, nowMs } = scope;
  checkForm(book.layouts[type], given);
  if (given.label !== undefined) throw new Refusal('BAD_VALUE');
  const time = timeFor(book.layouts[type], given, nowMs);
  checkWindows(book.layouts[type], where, time);
  const chosen = book.everyone(type).filter(({ record }) => matches(record, where, time));
  const moment = nextMoment(nowMs);
  const results = book.allOrNothing(() => chosen.map(({ id }) => update({ ...scope, moment }, id, given)));
  return { changed: results.filter(({ changes, replayed }) => changes.length > 0 && !replayed).length };
}
