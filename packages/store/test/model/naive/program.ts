import { inNamesOf } from '../../../../core/test/draw/renames.js';
import { isBackInUnjudged } from '../../../../core/test/naive/counted.js';
import { Layout } from '../../../../core/test/naive/layout.js';
import { outcomeOf } from '../../../../core/test/naive/outcome.js';
import { NaiveRecord } from '../../../../core/test/naive/record.js';
import { Refusal } from '../../../../core/test/naive/refusal.js';
import { NaiveStatRecord } from '../../../../core/test/naive/stat-record.js';
import { apply } from './apply.js';
import { around, rank, top } from './boards.js';
import { NaiveBook } from './book.js';
import { changeSchema } from './change-schema.js';
import { commit } from './commit.js';
import { importTable, savedCopy } from './files.js';
import { compact, history } from './history.js';
import { NaiveMatch } from './match.js';
import { merge } from './merge.js';
import * as queries from './queries.js';
import { keyedAsGiven } from './rows.js';
import * as writes from './writes.js';

const ON_RECORDS = { ...writes, ...queries, top, rank, around, history, importTable, merge };

/** What the real program should answer to each call of a script. */
export class NaiveProgram {
  #world;
  #book;
  #declared;
  #isClosed = false;
  #matches = new Map();

  /** @param world What all programs share: `nowMs`, and the books and saves by name in `files`. */
  constructor(world) {
    this.#world = world;
  }

  perform(calls) {
    // A program hears the names that it declared, whatever they have become since.
    const asHeard = (answer) => (this.#declared === undefined ? answer : inNamesOf(this.#declared, answer));
    const answerTo = (call) =>
      call.name === 'schema' ? this.#run(call) : keyedAsGiven(call, asHeard(this.#run(call)));
    return calls.map((call) => outcomeOf(() => answerTo(call)));
  }

  isBackInUnjudged() {
    const records = [...(this.#book?.subjects.values() ?? []), ...this.#matches.values()].map(({ record }) => record);
    return records.some((record) => isBackInUnjudged(record, this.#world.nowMs));
  }

  #run(call) {
    const { name, type, match, other, args = other ? [this.#matches.get(other)] : [] } = call;
    if (this.#isClosed && name !== 'open') throw new Refusal('CLOSED');
    const scope = { book: this.#book, type, nowMs: this.#world.nowMs };
    if (Object.hasOwn(this.#special, name)) return this.#special[name](call, scope, ...args);
    return match === undefined ? ON_RECORDS[name](scope, ...args) : this.#matches.get(match)[name](...args);
  }

  #special = {
    open: ({ book }, { nowMs }, { schema } = {}) => {
      const { files } = this.#world;
      if (files.has(book) && schema) changeSchema(files.get(book), schema, nowMs);
      if (!files.has(book)) files.set(book, new NaiveBook(schema));
      [this.#book, this.#declared, this.#isClosed] = [files.get(book), schema, false];
    },
    close: () => void (this.#isClosed = true),
    schema: (_call, { book }) => book.schema,
    check: (_call, { book }) => ({
      ...{ ok: true, problems: [] },
      subjects: [...book.subjects.values()].filter(({ exists }) => exists).length,
    }),
    apply: (_call, ...rest) => apply(...rest),
    compact: (_call, ...rest) => compact(...rest),

    checkout: ({ match }, { book, type }, id) => {
      const { record } = book.subject(type, id);
      this.#matches.set(match, new NaiveMatch(id, record, () => this.#world.nowMs, book.loads));
    },
    offline: ({ match, type }, _scope, schema) => {
      this.#matches.set(match, new NaiveStatRecord(new NaiveRecord(new Layout(schema, type)), () => this.#world.nowMs));
    },
    commit: ({ match }, scope, options) => commit(scope, this.#matches.get(match), options),

    watch: (_call, { book }) => void (book.events = []),
    heard: (_call, { book }) => book.events.splice(0),

    backup: (call, { book }) => void this.#world.files.set(call.book, book.copy()),
    save: ({ file }, { book, nowMs }) => void this.#world.files.set(file, savedCopy(book, nowMs)),
    load: ({ book, file }) => {
      const { files } = this.#world;
      const loaded = files.get(file).copy();

      if (book === undefined)
        Object.assign(this.#book, loaded, { events: [{ kind: 'gap' }], loads: this.#book.loads + 1 });
      else files.set(book, loaded);
    },
  };
}
