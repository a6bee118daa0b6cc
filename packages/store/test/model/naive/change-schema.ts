import { inNamesOf, namesIn, tablesOf } from '../../../../core/test/draw/renames.js';
import { refill } from '../../../../core/test/naive/counted.js';
import { Edit } from '../../../../core/test/naive/edit.js';
import { tableOf } from '../../../../core/test/naive/layout.js';
import { nextMoment } from '../../../../core/test/naive/moments.js';
import { comparable } from '../../../../core/test/naive/outcome.js';
import { changesBetween } from '../../../../core/test/naive/read.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { runUnlocks } from '../../../../core/test/naive/unlocks.js';
import { entriesOf } from './history.js';
import { renamedRecord } from './renames.js';

/** `[former, present]` for each name that is declared with `was`, in a group that the book holds as open. */
const movesIn = (layout, groups = {}) =>
  Object.entries(groups)
    .filter(([name]) => layout.groups[name]?.isOpen)
    .flatMap(([, { flags, activities }]) => Object.entries(tableOf(flags ?? activities)))
    .flatMap(([name, { was = [] }]) => was.map((former) => [former, name]));

/** A later schema of a script has a higher version, or else a new name for something that the book holds. */
function isLater(schema, stored) {
  if (schema.version !== stored.version) return schema.version > stored.version;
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

/** Whether an option of a value is set otherwise in the later layout, whatever names it uses. */
function isRetuned(earlier, later, { path }, option) {
  const [was, is] = [earlier.place(inNamesOf(earlier.schema, path)), later.place(path)];
  return comparable(inNamesOf(later.schema, was.options[option])) !== comparable(is.options[option]);
}

/** The subject with the flags that it has earned by these streaks and levels, or by the levels that follow them. */
function caughtUp(subject, places, nowMs, moment) {
  const { record } = subject;
  const { layout } = record;
  const withLevels = (place) => [
    place,
    ...layout
      .siblingsWith('levels', place)
      .filter((level) => layout.sourceOf(level) === place)
      .flatMap(withLevels),
  ];
  const edit = new Edit(record, { time: { nowMs, atMs: nowMs }, moment });
  runUnlocks(edit, places.flatMap(withLevels));
  const done = {
    record: edit.record,
    changes: changesBetween(record, edit.record, nowMs),
    followers: new Set(),
    atMs: nowMs,
    moment,
  };
  return subject.after(done).with({ history: [...subject.history, ...entriesOf(done, { source: 'schema' })] });
}

/** The subject once the streaks and levels that are set otherwise have been filled in. */
function retuned(subject, earlier, nowMs, moment) {
  const record = subject.record.copy();
  const { layout } = record;
  const places = Object.values(layout.groups).flatMap((group) =>
    ['streak', 'levels'].flatMap((option) =>
      layout
        .siblingsWith(option, { group, activity: group.kind === 'matrix' ? '*' : undefined })
        .filter((place) => isRetuned(earlier, layout, place, option)),
    ),
  );
  if (places.length === 0) return subject;
  refill(record, (streak) => places.some(({ name }) => name === streak.name), nowMs);
  const versions = subject.versions.with(-1, { ...subject.versions.at(-1), record });
  const filled = subject.with({ versions, retunedTurn: nextMoment(0).turn });
  return subject.exists ? caughtUp(filled, places, nowMs, moment) : filled;
}

/** What opening a book with a schema does to it. */
export const changeSchema = (book, schema, nowMs) => book.allOrNothing(() => rename(book, schema, nowMs));

function rename(book, schema, nowMs) {
  const moved = Object.entries(book.layouts).map(([type, layout]) => [
    type,
    new Map([...layout.moved, ...movesIn(layout, schema.records[type])]),
  ]);
  book.useSchema(isLater(schema, book.schema) ? schema : book.schema, Object.fromEntries(moved));
  const moment = nextMoment(nowMs);
  book.changeEach((subject) => {
    const layout = book.layouts[subject.type];
    const history = subject.history.map((entry) => ({ ...entry, path: layout.place(entry.path).path }));
    const renamed = subject.withRecords((record) => renamedRecord(record, layout, nowMs));
    const sizes = ({ versions }) => versions.map(({ record }) => record.written.size).join();
    return retuned(renamed.with({ history }), subject.record.layout, nowMs, moment).with({
      ...(sizes(renamed) !== sizes(subject) && { foldedTurn: nextMoment(0).turn }),
    });
  });
  if ([...book.subjects.values()].some(({ record }) => breaksBounds(record))) throw new Refusal('SCHEMA_CONFLICT');
}
