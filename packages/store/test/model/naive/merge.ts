import { isInUse } from '../../../../core/test/naive/keys.js';
import { applyMerge, offerOf } from '../../../../core/test/naive/merge.js';
import { byMoment } from '../../../../core/test/naive/moments.js';
import { changesBetween } from '../../../../core/test/naive/read.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { entriesOf } from './history.js';
import { announce, delete as erase } from './writes.js';

/** Of a key that both have used, the use by `into` stays, unless it has expired and the other's is later. */
function keysOf(from, into, nowMs) {
  const stays = ([key, use]) => isInUse(use, nowMs) || !(from.keys.get(key)?.usedMs > use.usedMs);
  return new Map([...from.keys, ...[...into.keys].filter(stays)]);
}

/** Both histories in the order of writing. Once a wrong clock has written to either, they are one batch, in any order. */
function historyOf(from, into) {
  const entries = [...into.history, ...from.history].sort((a, b) => a.batch - b.batch);
  const moments = [...into.moments, ...from.moments].sort((a, b) => a.turn - b.turn);
  if (moments.slice(1).every((moment, index) => byMoment(moments[index], moment) <= 0)) return entries;
  return entries.map((entry) => ({ ...entry, at: undefined, lastStepAt: entry.at ?? entry.lastStepAt, batch: 0 }));
}

function folded(from, into, nowMs) {
  const done = applyMerge(into.record, offerOf(from.record, into.record), nowMs);
  return into.afterMerge(done, from).with({ history: [...historyOf(from, into), ...entriesOf(done, {})] });
}

export function merge(scope, ids) {
  const { book, type, nowMs } = scope;
  const [from, into] = [ids.from, ids.into].map((id) => book.subject(type, id));
  if (from.id === into.id) throw new Refusal('BAD_VALUE');
  if (!from.exists) throw new Refusal('NOT_FOUND');
  const merged = into.exists ? folded(from, into, nowMs) : from.with({ id: into.id });
  book.put(merged.with({ label: into.label ?? from.label, keys: keysOf(from, into, nowMs) }));
  const changes = changesBetween(into.record, merged.record, nowMs);
  announce(book, into, changes, nowMs);
  erase(scope, from.id);
  return { changes, replayed: false };
}
