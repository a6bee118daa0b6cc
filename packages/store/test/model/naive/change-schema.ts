import { namesIn, tablesOf } from '../../../../core/test/draw/renames.js';
import { tableOf } from '../../../../core/test/naive/layout.js';
import { nextMoment } from '../../../../core/test/naive/moments.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { renamedRecord } from './renames.js';

/** `[former, present]` for each name that is declared with `was`, in a group that the book holds as open. */
const movesIn = (layout, groups = {}) =>
  Object.entries(groups)
    .filter(([name]) => layout.groups[name]?.isOpen)
    .flatMap(([, { flags, activities }]) => Object.entries(tableOf(flags ?? activities)))
    .flatMap(([name, { was = [] }]) => was.map((former) => [former, name]));

/** The schemas of a script differ by their renames, so a later one has a new name for something that the book holds. */
function isLater(schema, stored) {
  const names = namesIn(stored);
  return tablesOf(schema).some((table) =>
    Object.values(table).some(({ was = [] }) => was.some((former) => names.includes(former))),
  );
}

function breaksBounds({ layout, written }) {
  return [...written].some(([path, { value }]) => {
    const { period, options } = layout.place(path);
    return period === undefined && (value < options.min || value > options.max);
  });
}

/** What opening a book with a schema does to it. */
export const changeSchema = (book, schema, nowMs) => book.allOrNothing(() => rename(book, schema, nowMs));

function rename(book, schema, nowMs) {
  const moved = Object.entries(book.layouts).map(([type, layout]) => [
    type,
    new Map([...layout.moved, ...movesIn(layout, schema.records[type])]),
  ]);
  book.useSchema(isLater(schema, book.schema) ? schema : book.schema, Object.fromEntries(moved));
  book.changeEach((subject) => {
    const layout = book.layouts[subject.type];
    const history = subject.history.map((entry) => ({ ...entry, path: layout.place(entry.path).path }));
    const renamed = subject.withRecords((record) => renamedRecord(record, layout, nowMs));
    const sizes = ({ versions }) => versions.map(({ record }) => record.written.size).join();
    return renamed.with({ history, ...(sizes(renamed) !== sizes(subject) && { foldedTurn: nextMoment(0).turn }) });
  });
  if ([...book.subjects.values()].some(({ record }) => breaksBounds(record))) throw new Refusal('SCHEMA_CONFLICT');
}
