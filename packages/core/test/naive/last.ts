import { byBytes, byMoment } from './moments.js';

/**
 * Keeps the roll-up of a `last` property after a write to one cell. It is the value last written;
 * once a member with that value is reset, it is that of the member that changed most recently.
 */
export function followLast(record, place, before, after) {
  const { layout, written, lastWritten } = record;
  const rollUp = layout.beside(place, { activity: '*' });
  if (after !== undefined) return void lastWritten.set(rollUp.path, after);
  if (lastWritten.get(rollUp.path) !== before) return;
  const members = record.writtenUnder(rollUp).map(({ path, activity }) => ({ activity, ...written.get(path) }));
  const newest = members.sort((a, b) => byMoment(a.changed, b.changed) || byBytes(a.activity, b.activity)).at(-1);
  if (newest === undefined) lastWritten.delete(rollUp.path);
  else lastWritten.set(rollUp.path, newest.value);
}
