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

/** A book as a save holds it: with no history, no keys and no expired periods. */
export function savedCopy(book, nowMs) {
  const saved = Object.assign(book.copy(), { callKeys: new Map(), events: [] });
  saved.changeEach((subject) =>
    subject.withRecords((record) => record.withoutExpired(nowMs)).with({ history: [], keys: new Map() }),
  );
  return saved;
}
