import { isDerived, overlap } from '../../../../core/test/naive/layout.js';

/** The entries that an update leaves in history. Those of one `batch` come in no particular order. */
export function entriesOf({ record, changes, followers, atMs, moment }, { reason, source = 'library' }) {
  return changes
    .filter(({ path }) => !followers.has(path) && !isDerived(record.layout.place(path)))
    .filter(({ path }) => reason !== undefined || record.layout.place(path).options.history)
    .map((change) => ({ ...change, at: new Date(atMs).toISOString(), source, reason, batch: moment.turn }));
}

export function history({ book, type, nowMs }, id, { path } = {}) {
  const layout = book.layouts[type];
  const entries = book.subject(type, id).history.toReversed();
  if (path === undefined) return entries;
  const asked = layout.placeAt(path, nowMs);
  return entries.filter((entry) => overlap({ ...asked, period: asked.period ?? '*' }, layout.place(entry.path)));
}

export function compact({ book }, { historyBefore }) {
  const count = () => [...book.subjects.values()].flatMap((subject) => subject.history).length;
  const before = count();
  if (historyBefore !== undefined)
    book.changeEach((subject) =>
      subject.with({ history: subject.history.filter(({ at, lastStepAt }) => (at ?? lastStepAt) >= historyBefore) }),
    );
  book.events.push({ kind: 'gap' });
  return { historyDropped: before - count() };
}
