import { isDerived, namesOf, overlap } from './layout.js';
import { byBytes } from './moments.js';

/** The written values of one subject. An update works on a copy, so a record that has been handed out never changes. */
export class NaiveRecord {
  /** `{ value, changed }` by path. A flag is 0 or 1, and `changed` is the moment at which the value became so. */
  written = new Map();
  /** The roll-ups of `last` properties, by path: the one total that the values alone do not give. */
  lastWritten = new Map();
  /** By the path of a streak, every period that has counted for it. The list outlives the periods' `keep`. */
  counted = new Map();
  /** By the path of a best streak, the length of a run that a merge has cut. */
  bests = new Map();
  /** The paths of the periods that a streak passed over, since they were past `keep`. */
  unjudged = new Map();
  /** By path, when the value's cooldown last started. */
  startsMs = new Map();

  constructor(layout) {
    this.layout = layout;
  }

  copy() {
    const record = new NaiveRecord(this.layout);
    for (const table of ['written', 'lastWritten', 'counted', 'bests', 'unjudged', 'startsMs'])
      record[table] = new Map(this[table]);
    return record;
  }

  /** A copy that has the other record's values wherever `isTaken` says so. */
  withValuesOf(other, isTaken) {
    const record = this.copy();
    for (const table of ['written', 'lastWritten']) {
      for (const path of this[table].keys()) if (isTaken(this.layout.place(path))) record[table].delete(path);
      for (const [path, held] of other[table]) if (isTaken(this.layout.place(path))) record[table].set(path, held);
    }
    return record;
  }

  without(isLeftOut) {
    return this.withValuesOf(new NaiveRecord(this.layout), isLeftOut);
  }

  withoutExpired(nowMs) {
    return this.without((place) => this.layout.isExpired(place, nowMs));
  }

  /** The places of the written values that a place stands for. */
  writtenUnder(place) {
    return Array.from(this.written.keys(), (path) => this.layout.place(path)).filter((held) => overlap(place, held));
  }

  /** A window's place in each period in which something is written, oldest first. */
  periodsOf(window) {
    const periods = [...new Set(this.writtenUnder(window).map(({ period }) => period))];
    return periods.sort().map((period) => this.layout.beside(window, { period }));
  }

  /** A group's activities, or else its counters or flags. Of an open group, those with a value for all time or that period. */
  membersOf(group, period?) {
    if (!group.isOpen) return Object.keys(group.kind === 'matrix' ? group.activities : group.values);
    const held = [undefined, period].flatMap((one) =>
      this.writtenUnder(this.layout.beside({ group }, { period: one })),
    );
    return [...new Set(held.map(({ activity, name }) => activity ?? name))].sort(byBytes);
  }

  /** The members that a group is read as. Of an open one in a period, the activities that have a value kept in it. */
  membersRead(place, nowMs) {
    if (!place.group.isOpen || place.period === undefined) return this.membersOf(place.group);
    const kept = this.writtenUnder(place).filter((held) => !this.layout.isExpired(held, nowMs));
    return [...new Set(kept.map(({ activity }) => activity))];
  }

  /** The single values that a place stands for, without those that are worked out. */
  valuesUnder(place) {
    const { group, activity } = place;
    const isMatrix = group.kind === 'matrix';
    const activities = isMatrix && (activity ?? '*') === '*' ? this.membersOf(group, place.period) : [activity];
    const names = namesOf(place) ?? (isMatrix ? Object.keys(group.values) : this.membersOf(group));
    return activities
      .flatMap((activity) => names.map((name) => this.layout.beside(place, { activity, name })))
      .filter((value) => !isDerived(value));
  }
}
