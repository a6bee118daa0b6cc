import { shifted } from '../../../../core/test/naive/calendar.js';
import { nextMoment } from '../../../../core/test/naive/moments.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { update } from './writes.js';

/** @param rows `{ id, label, when, …values by path }`, which the real program writes as a file. */
export function importTable({ book, type, nowMs }, rows, { mode = 'submit', force }) {
  const scope = { book, type, nowMs, moment: nextMoment(nowMs), source: 'import' };
  const columns = [...new Set(rows.flatMap((row) => Object.keys(row)))];
  try {
    book.allOrNothing(() => {
      const earlier = book.copy();
      for (const { id, label, when, ...given } of rows) {
        const cells = Object.fromEntries(columns.filter((path) => path in given).map((path) => [path, given[path]]));
        update(scope, id, { [mode]: cells, label, at: when, force });
        // Even a row with no values makes its subject.
        book.put(book.subject(type, id).with({ exists: true }));
      }
      for (const { id } of rows) book.put(book.subject(type, id).inOneWriteSince(earlier.subject(type, id)));
    });
  } catch (error) {
    throw error instanceof Refusal ? new Refusal('BAD_FILE') : error;
  }
  return { rows: rows.length, subjects: new Set(rows.map(({ id }) => id)).size };
}

/** A save may leave out a run that no kept period could join. */
function savedRecord(record, nowMs) {
  const saved = record.withoutExpired(nowMs);
  const { layout } = saved;
  for (const [path, periods] of saved.counted) {
    const next = periods.map((period) =>
      layout.beside(layout.sourceOf(layout.place(path)), { period: shifted(period, 1) }),
    );
    for (const place of next) if (layout.isExpired(place, nowMs)) saved.unjudged.set(place.path, true);
  }
  return saved;
}

/** A book as a save holds it: with no history, no keys and no expired periods. */
export function savedCopy(book, nowMs) {
  const saved = Object.assign(book.copy(), { callKeys: new Map(), events: [] });
  saved.changeEach((subject) =>
    subject.withRecords((record) => savedRecord(record, nowMs)).with({ history: [], keys: new Map() }),
  );
  return saved;
}
