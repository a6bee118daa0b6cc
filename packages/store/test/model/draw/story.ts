import { Clock } from '../../../../core/test/draw/clock.js';
import { Paths } from '../../../../core/test/draw/paths.js';
import { inNamesOf } from '../../../../core/test/draw/renames.js';
import { Retries } from '../../../../core/test/draw/retries.js';
import { drawSchema } from '../../../../core/test/draw/schema.js';
import { Layout } from '../../../../core/test/naive/layout.js';
import { Random } from '../../random.js';

const TYPES = ['player', 'team'];

// UTF-8 puts the tilde before the emoji, and JavaScript's own order does not.
const IDS = ['007', '7', 'B', '__proto__', 'a.b', "o'k", 'é', '～', '😀'];

/**
 * A script while it is being drawn. Three programs take part: `main` declares the newest schema, `follower` declares
 * none and may watch, and `elder` runs in another process and may still declare an older one.
 */
export class Story {
  /** `{ now, by, calls }`. The calls of a round are in flight together. */
  rounds = [];
  /** The checked-out records that are still in use. */
  matches = [];
  book = 'first book';
  #names = 0;

  constructor(seed) {
    const random = (this.random = new Random(seed));
    this.clock = new Clock(random);
    this.ids = random.some(3, IDS.length, IDS);
    /** Waiting for a watcher takes most of a run's time, so only some have one. */
    this.isWatched = seed % 3 === 0;
    /** The clock when the watcher was last checked. */
    this.heardMs = this.clock.nowMs;
    /** Oldest first. Calls are drawn in the names of the first. */
    this.schemas = [drawSchema(random, TYPES)];
    this.elderSchema = this.schemas[0];
    const pathsOf = (type) => new Paths(random, new Layout(this.schemas[0], type), { now: this.clock.now });
    this.paths = Object.fromEntries(TYPES.map((type) => [type, pathsOf(type)]));
    this.retries = Object.fromEntries(
      ['update', 'trade', 'call', 'all'].map((use) => [use, new Retries(random, this.clock, use)]),
    );
  }

  type = () => (this.random.chance(0.85) ? 'player' : 'team');
  id = () => this.random.pick(this.ids);
  program = () => this.random.pick(['main', 'follower', 'elder']);
  freshName = (noun) => `${noun}-${++this.#names}`;

  schemaOf(by) {
    return by === 'elder' ? this.elderSchema : this.schemas.at(-1);
  }

  /** Adds a round just as it is given. */
  act(by, ...calls) {
    this.rounds.push({ now: new Date(this.clock.nowMs), by, calls });
  }

  /** Adds a round in the names that the program knows, or now and then in former ones. */
  call(by, calls, known = this.schemaOf(by)) {
    const usable = this.schemas.slice(0, this.schemas.indexOf(known) + 1);
    this.act(by, ...inNamesOf(this.random.chance(0.2) ? this.random.pick(usable) : known, calls));
  }
}
