import { nextMoment } from '../../../../core/test/naive/moments.js';
import { numberAt } from '../../../../core/test/naive/read.js';
import { NaiveRecord } from '../../../../core/test/naive/record.js';

/** One subject, which never changes. It keeps every record that it has had, so ties can be settled by looking back. */
export class Subject {
  exists = false;
  label;
  /** Oldest first. */
  history = [];
  keys = new Map();
  foldedTurn = 0;

  constructor(type, id, layout) {
    Object.assign(this, { type, id });
    this.versions = [{ record: new NaiveRecord(layout), moment: nextMoment(0) }];
  }

  get record() {
    return this.versions.at(-1).record;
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
    return this.with({ versions: this.versions.map(({ record, moment }) => ({ record: change(record), moment })) });
  }

  /** Whether a number on a board may date from before a rename folded two of the subject's values into one. */
  isFromBeforeFold(place) {
    return place.group.isOpen && this.reached(place).turn < this.foldedTurn;
  }

  /** The moment at which a number on a board became what it is. */
  reached(place) {
    const { value } = numberAt(this.record, place);
    const lastOther = this.versions.findLastIndex(({ record }) => {
      const then = numberAt(record, place);
      return !then.isOnBoard || then.value !== value;
    });
    return this.versions[lastOther + 1].moment;
  }
}
