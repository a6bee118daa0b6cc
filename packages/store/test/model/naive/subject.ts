import { isWindow, periodAt } from '../../../../core/test/naive/calendar.js';
import { isDerived } from '../../../../core/test/naive/layout.js';
import { byMoment, nextMoment } from '../../../../core/test/naive/moments.js';
import { numberAt } from '../../../../core/test/naive/read.js';
import { NaiveRecord } from '../../../../core/test/naive/record.js';

/** The streak that can lapse, if the place is one or a level of one. */
function liveStreakOf(layout, place) {
  const { streak, levels } = place.options;
  if (levels) return liveStreakOf(layout, layout.sourceOf(place));
  return streak && !streak.best ? place : undefined;
}

/** One subject, which never changes. It keeps every record that it has had, so ties can be settled by looking back. */
export class Subject {
  exists = false;
  label;
  /** Oldest first. */
  history = [];
  keys = new Map();
  foldedTurn = 0;
  retunedTurn = 0;
  mergedTurn = 0;

  constructor(type, id, layout) {
    Object.assign(this, { type, id });
    this.versions = [{ record: new NaiveRecord(layout), moment: nextMoment(0) }];
  }

  get record() {
    return this.versions.at(-1).record;
  }

  /** When it was written, and those that were merged into it. */
  get moments() {
    return this.versions.slice(1).flatMap(({ moment, brought = [] }) => [moment, ...brought]);
  }

  with(parts) {
    return Object.assign(Object.create(Subject.prototype), this, parts);
  }

  /** After an update that left it with this record. */
  after({ record, moment }, givenLabel) {
    const label = (givenLabel ?? this.label) || undefined;
    const exists = this.exists || label !== undefined || record.written.size > 0;
    return this.with({ versions: [...this.versions, { record, moment }], label, exists });
  }

  /** After a merge of another subject that left it with this record. */
  afterMerge({ record, moment }, from) {
    return this.with({
      versions: [...this.versions, { record, moment, brought: from.moments }],
      foldedTurn: Math.max(this.foldedTurn, from.foldedTurn),
      mergedTurn: moment.turn,
    });
  }

  /** With everything since an earlier state counted as one write. */
  inOneWriteSince(earlier) {
    const last = this.versions.at(-1);
    if (last === earlier.versions.at(-1)) return this;
    const record = last.record.copy();
    for (const [path, held] of earlier.record.written)
      if (record.written.get(path)?.value === held.value) record.written.set(path, held);
    return this.with({ versions: [...earlier.versions, { ...last, record }] });
  }

  withKey(key, use) {
    return key === undefined ? this : this.with({ keys: new Map(this.keys).set(key, use) });
  }

  withRecords(change) {
    return this.with({ versions: this.versions.map((version) => ({ ...version, record: change(version.record) })) });
  }

  /**
   * Whether a number has no promised place among ties: a merge may have worked it out again, or a change of schema
   * may have folded it from two values, or filled it in as a streak or level. Nor has a streak that runs ahead of the clock.
   */
  isUnplaced(place, nowMs) {
    const { streak, levels } = place.options;
    if (this.runsAhead(place, nowMs)) return true;
    if ((streak ?? levels) && this.reached(place, nowMs).turn < this.retunedTurn) return true;
    const parts = isWindow(place.period) ? this.periodsBehind(place) : [place];
    const isReworked = (part) =>
      (part.kind !== 'value' || isDerived(part)) && this.reached(part, nowMs).turn <= this.mergedTurn;
    if (parts.some(isReworked)) return true;
    return place.group.isOpen && parts.some((part) => this.reached(part, nowMs).turn < this.foldedTurn);
  }

  runsAhead(place, nowMs) {
    const { layout, counted } = this.record;
    const live = liveStreakOf(layout, place);
    if (live === undefined) return false;
    const present = periodAt(live.options.streak.every, nowMs, layout.timeZone);
    const isOwn = (path) => layout.beside(layout.place(path), { activity: live.activity }) === live;
    return [...counted].some(([path, periods]) => isOwn(path) && periods.some((period) => period > present));
  }

  /** The moment at which a number on a board became what it is. */
  reached(place, nowMs) {
    if (isWindow(place.period)) return this.reachedWindow(place, nowMs);
    const streak = liveStreakOf(this.record.layout, place);
    if (streak !== undefined && streak !== place) return this.reached(streak, nowMs);
    const { value } = numberAt(this.record, place, nowMs);
    const lastOther = this.versions.findLastIndex(({ record }) => {
      const then = numberAt(record, place, nowMs);
      return !then.isOnBoard || then.value !== value;
    });
    const { record, moment, brought } = this.versions[lastOther + 1];
    // A value that a merge brings keeps its time.
    return (brought && record.written.get(place.path)?.changed) || moment;
  }

  /** The written periods that a window folds, oldest first: of a ratio, those of each part. */
  periodsBehind(window) {
    return this.record.layout.countersOf(window).flatMap((counter) => this.record.periodsOf(counter));
  }

  reachedWindow(window, nowMs) {
    const periods = this.periodsBehind(window);
    const momentsOf = (places) => places.map((place) => this.reached(place, nowMs)).sort(byMoment);
    const { rule = 'sum' } = window.options;
    if (rule === 'sum') return momentsOf(periods).at(-1);
    if (rule === 'last') return this.reached(periods.at(-1), nowMs);
    const valueOf = (place) => numberAt(this.record, place, nowMs).value;
    return momentsOf(periods.filter((period) => valueOf(period) === valueOf(window)))[0];
  }
}
