import { recount } from '../../../../core/test/naive/counted.js';
import { followLast } from '../../../../core/test/naive/last.js';
import { byMoment } from '../../../../core/test/naive/moments.js';
import { clamped, fold, minus } from '../../../../core/test/naive/numbers.js';
import { unwrittenValue } from '../../../../core/test/naive/read.js';
import { NaiveRecord } from '../../../../core/test/naive/record.js';

/** Two values that a rename has brought to one place. Of two from one update, the second counts as the newer. */
function joined(place, present, former) {
  const [older, newer] = [present, former].sort((a, b) => byMoment(a.changed, b.changed));
  const { rule = 'sum', type } = place.options;
  if (type === 'flag') return newer.value === 1 ? newer : older;
  if (rule === 'last' && present.value === former.value) return present;
  // A sum counts its `initial` once.
  const given = rule === 'sum' ? minus(newer.value, unwrittenValue(place)) : newer.value;
  const value = fold(place.options, [older.value, given]);
  const isClamped = place.options.clamp && place.period === undefined;
  return { value: isClamped ? clamped(place.options, value) : value, changed: newer.changed };
}

/** The record in the names of a later layout. */
export function renamedRecord(record, layout, nowMs) {
  const renamed = new NaiveRecord(layout);
  const folded = [];
  for (const [path, held] of record.written) {
    const place = layout.place(path);
    const other = renamed.written.get(place.path);
    if (other !== undefined) folded.push(place);
    const isPresent = record.layout.place(path).activity === place.activity;
    renamed.written.set(
      place.path,
      other === undefined ? held : joined(place, ...(isPresent ? [other, held] : [held, other])),
    );
  }
  for (const [path, value] of record.lastWritten) renamed.lastWritten.set(layout.place(path).path, value);
  for (const [path, periods] of record.counted) {
    const present = layout.place(path).path;
    renamed.counted.set(present, [...new Set([...(renamed.counted.get(present) ?? []), ...periods])]);
  }
  for (const [path, length] of record.bests) {
    const present = layout.place(path).path;
    renamed.bests.set(present, Math.max(renamed.bests.get(present) ?? 0, length));
  }
  for (const path of record.unjudged.keys()) renamed.unjudged.set(layout.place(path).path, true);
  recount(renamed, folded, nowMs);
  for (const [path, startMs] of record.startsMs) {
    const present = layout.place(path).path;
    renamed.startsMs.set(present, Math.max(renamed.startsMs.get(present) ?? startMs, startMs));
  }
  // A fold may drop the value that was written last, as a reset does.
  for (const [path, value] of renamed.lastWritten) {
    const isHeld = renamed
      .writtenUnder(layout.place(path))
      .some((one) => renamed.written.get(one.path).value === value);
    if (!isHeld) followLast(renamed, layout.place(path), value, undefined);
  }
  return renamed;
}
