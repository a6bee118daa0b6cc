import { periodAt } from './calendar.js';
import { nextStartMs } from './cooldowns.js';
import { refill } from './counted.js';
import { followLast } from './last.js';
import { overlap } from './layout.js';
import { clamped, fold, minus, plus } from './numbers.js';
import { unwrittenValue } from './read.js';
import { Refusal } from './refusal.js';
import { resolved } from './times.js';

const isGuarded = ({ once, increaseOnly, maxChange }) => once || increaseOnly || maxChange !== undefined;

function breaksGuard(place, held, after) {
  const { once, increaseOnly, maxChange = Infinity, rule = 'sum', initial } = place.options;
  if (held === undefined && rule === 'min' && initial === undefined) return false;
  const step = minus(after, held ?? unwrittenValue(place));
  const falls = step < 0 && (held !== undefined || rule === 'sum' || initial !== undefined);
  return (once && held !== undefined) || (increaseOnly && falls) || Math.abs(step) > maxChange;
}

/** The writes of one update, on a copy of the record. */
export class Edit {
  /** The places written, even to no effect, or taken back to unwritten. */
  touched = [];
  /** What the update itself set each flag to, by path. */
  chosen = new Map();
  /** The paths of periods that merely follow from an `add` or `submit`. */
  followers = new Set();
  #before;
  /** The cooldowns that ran when the update began, and that it has not cleared. */
  #startsMs;

  constructor(record, { time, moment, force, replayed, source }) {
    this.#before = record;
    this.#startsMs = new Map(record.startsMs);
    this.record = record.copy();
    this.layout = record.layout;
    Object.assign(this, { time, moment, force, replayed, source });
  }

  reset(place) {
    for (const held of this.record.writtenUnder(place)) {
      // An expired period reads as unwritten, so there is nothing to take back.
      if (this.layout.isExpired(held, this.time.nowMs)) continue;
      if (isGuarded(held.options) && !this.force) throw new Refusal('RULE_BROKEN');
      this.put(held, undefined);
      for (const startsMs of [this.#startsMs, this.record.startsMs]) startsMs.delete(held.path);
    }
    const isCleared = (streak) => this.layout.countersOf(streak).some((counter) => overlap(place, counter));
    if (place.period === '*') refill(this.record, isCleared, this.time.nowMs);
  }

  write(verb, place, given) {
    for (const target of this.record.valuesUnder(place)) {
      if (this.layout.isExpired(target, this.time.nowMs)) throw new Refusal('OUT_OF_RANGE');
      if (target.options.type === 'flag' && verb === 'submit') this.#importFlag(target, given);
      else if (target.group.kind === 'flags') this.#setFlag(target, given);
      else if (target.period !== undefined) this.#putGuarded(target, given);
      else this.#writeAllTime(verb, target, Number(resolved(given, this.time.atMs, this.layout.timeZone)));
    }
  }

  /** Writes with no rule. Undefined takes the value back to unwritten. */
  put(place, value) {
    const { written } = this.record;
    const [held, original] = [written.get(place.path), this.#before.written.get(place.path)];
    this.touched.push(place);
    if (value === undefined) written.delete(place.path);
    else written.set(place.path, original?.value === value ? original : { value, changed: this.moment });
    if (place.options.rule === 'last' && place.activity !== undefined)
      followLast(this.record, place, held?.value, value);
  }

  #putGuarded(place, value) {
    if (breaksGuard(place, this.#held(place), value) && !this.force) throw new Refusal('RULE_BROKEN');
    this.put(place, value);
  }

  #setFlag(place, isSet) {
    const lists = isSet ? Object.values(place.group.exclusive).filter((list) => list.includes(place.name)) : [];
    for (const name of lists.flat().filter((other) => other !== place.name)) {
      const rival = this.layout.beside(place, { name });
      if (this.chosen.get(rival.path)) throw new Refusal('RULE_BROKEN');
      if (this.#held(rival)) this.put(rival, 0);
    }
    this.chosen.set(place.path, isSet);
    this.put(place, !isSet && place.group.isOpen ? undefined : Number(isSet));
  }

  /** Only an import submits flags. False then clears nothing, and is not written where it would beat an unlock. */
  #importFlag(place, isSet) {
    if (isSet || !(this.#held(place) || place.options.unlock)) this.write('set', place, isSet);
  }

  #writeAllTime(verb, place, given) {
    if (verb === 'set') this.chosen.set(place.path, given);
    const { options } = place;
    const { rule = 'sum' } = options;
    if (options.cooldown && verb !== 'set' && this.source !== 'import') this.#startCooldown(place);
    const held = this.#held(place);
    const before = held ?? unwrittenValue(place);
    const isAdded = verb === 'add' || (verb === 'submit' && rule === 'sum');
    const wanted = isAdded ? plus(before, given) : verb === 'set' ? given : fold(options, [held, given]);
    const after = clamped(options, wanted);
    if (after !== wanted && !options.clamp) throw new Refusal('OUT_OF_RANGE');
    this.#putGuarded(place, after);
    if (verb === 'set') return;
    const submitted = options.clamp ? clamped(options, given) : given;
    this.#writePeriods(place, rule === 'sum' ? minus(after, before) : isAdded ? after : submitted);
  }

  #startCooldown({ path, options }) {
    const { time, replayed, force } = this;
    this.record.startsMs.set(path, nextStartMs(options, this.#startsMs.get(path), { ...time, ...replayed, force }));
  }

  #writePeriods(place, share) {
    for (const unit of place.options.periods ?? []) {
      const period = this.layout.beside(place, { period: periodAt(unit, this.time.atMs, this.layout.timeZone) });
      if (this.layout.isExpired(period, this.time.nowMs)) continue;
      if (!this.touched.includes(period)) this.followers.add(period.path);
      this.put(period, fold(place.options, [this.#held(period), share]));
    }
  }

  #held(place) {
    return this.record.written.get(place.path)?.value;
  }
}
