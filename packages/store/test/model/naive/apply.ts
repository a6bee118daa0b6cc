import { firstUse, meaningOf, replayOf } from '../../../../core/test/naive/keys.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { checkForm } from '../../../../core/test/naive/update.js';
import { update } from './writes.js';

const whole = (book, entry) =>
  JSON.stringify([entry.type, entry.id, entry.key, meaningOf(book.layouts[entry.type], entry)]);

/** Whether taking the repeated entries under one key for retries would drop a part of a trade. */
function dropsHalf(book, entries) {
  const isOneUpdate = new Set(entries.map((entry) => meaningOf(book.layouts[entry.type], entry))).size === 1;
  const texts = entries.map((entry) => whole(book, entry));
  const counts = texts.map((text) => texts.filter((other) => other === text).length);
  return !isOneUpdate && new Set(counts).size > 1;
}

export function apply({ book, nowMs }, entries, { key } = {}) {
  for (const entry of entries) checkForm(book.layouts[entry.type], entry);
  const meaning = (request) => request.map((entry) => whole(book, entry)).join();
  const first = firstUse(book.callKeys, key, entries, meaning, nowMs);
  if (first) return first.results.map(({ changes }, index) => replayOf(book.layouts[entries[index].type], changes));

  const sharing = (entry) => entries.filter((other) => other.key === entry.key);
  if (entries.some((entry) => entry.key !== undefined && dropsHalf(book, sharing(entry))))
    throw new Refusal('KEY_REUSED');
  const results = book.allOrNothing(() =>
    entries.map((entry) => update({ book, type: entry.type, nowMs }, entry.id, entry)),
  );
  if (key !== undefined) book.callKeys.set(key, { usedMs: nowMs, request: entries, results });
  return results;
}
