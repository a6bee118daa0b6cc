import { checkWindows, matches } from './filter.js';
import { firstUse, meaningOf, replayOf } from './keys.js';
import { applyMerge, offerOf } from './merge.js';
import { get } from './read.js';
import { Refusal } from './refusal.js';
import { applyUpdate, checkForm } from './update.js';

/** The calls of a `StatRecord`, on a naive record. */
export class NaiveStatRecord {
  #keys = new Map();

  constructor(record, now) {
    this.record = record;
    this.now = now;
  }

  get(path) {
    return get(this.record, path, this.now());
  }

  matches(filter) {
    checkWindows(this.record.layout, filter, { nowMs: this.now() });
    return matches(this.record, filter, { nowMs: this.now() });
  }

  add = (path, amount) => this.#writeOne('add', path, amount);
  submit = (path, value) => this.#writeOne('submit', path, value);
  set = (path, value) => this.#writeOne('set', path, value);
  reset = (...paths) => this.update({ reset: paths });

  update(update) {
    const { layout } = this.record;
    checkForm(layout, update);
    const first = firstUse(this.#keys, update.key, update, (request) => meaningOf(layout, request), this.now());
    if (first) return replayOf(layout, first.changes);
    const { record, changes } = applyUpdate(this.record, update, this.now());
    this.record = record;
    if (update.key !== undefined) this.#keys.set(update.key, { usedMs: this.now(), request: update, changes });
    return { changes, replayed: false };
  }

  merge(other) {
    if (other === this) throw new Refusal('BAD_VALUE');
    return this.take(offerOf(other.record, this.record));
  }

  take(offer) {
    const { record, changes } = applyMerge(this.record, offer, this.now());
    this.record = record;
    return { changes, replayed: false };
  }

  #writeOne(verb, path, value) {
    this.update({ [verb]: { [path]: value } });
    return this.get(path);
  }
}
