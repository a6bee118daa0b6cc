import { Refusal } from '../../../../core/test/naive/refusal.js';
import { NaiveStatRecord } from '../../../../core/test/naive/stat-record.js';
import { renamedRecord } from './renames.js';

/** A checked-out record, which lists its accepted steps one by one. */
export class NaiveMatch extends NaiveStatRecord {
  /** `{ update, nowMs }`, with the `offer` of a merge, since the last commit. */
  steps = [];
  /** `{ key, steps }` of the last commit. */
  previous;

  constructor(id, record, now, loads) {
    super(record, now);
    Object.assign(this, { id, loads });
    /** The record before the steps. */
    this.base = record;
  }

  update(update) {
    if (update.key !== undefined || update.at !== undefined) throw new Refusal('USAGE');
    const result = super.update(update);
    this.steps.push({ update, nowMs: this.now() });
    return result;
  }

  merge(other) {
    if (other.record.layout === this.record.layout) return super.merge(other);
    return super.merge({ record: renamedRecord(other.record, this.record.layout, this.now()) });
  }

  take(offer) {
    const result = super.take(offer);
    this.steps.push({ update: {}, offer, nowMs: this.now() });
    return result;
  }

  committed(key, steps) {
    Object.assign(this, { previous: { key, steps }, steps: [], base: this.record });
  }
}
