import { StatRecord } from '@statbook/core';
import { open } from '@statbook/store';
import { importTable, load, save } from '@statbook/store/files';
import { refusalOutcome } from '../../../../core/test/naive/outcome.js';
import { tableOf } from './tables.js';
import { Watcher } from './watcher.js';

async function everyPage({ offset, ...options } = {}, ask) {
  const rows = [];
  for (;;) {
    const page = await ask({
      ...options,
      ...(rows.length === 0 && offset !== undefined ? { offset } : { after: rows.at(-1)?.cursor }),
    });
    rows.push(...page);
    if (page.length === 0 || rows.length > 10_000) return rows;
  }
}

/** A record that no book gave goes by the host's clock. */
function atTime(nowMs, act) {
  const { now } = Date;
  Date.now = () => nowMs;
  try {
    return act();
  } finally {
    Date.now = now;
  }
}

/** A program that makes the calls of a script on a real book. */
export class Program {
  #clock;
  #book;
  #watcher;
  #matches = new Map();

  constructor(clock) {
    this.#clock = clock;
  }

  /** Makes the calls without waiting between them, so that they share transactions. */
  perform(calls, nowMs) {
    this.#clock.nowMs = nowMs;
    const run = async (call) => this.#run(call);
    return Promise.all(calls.map((call) => run(call).catch(refusalOutcome)));
  }

  async end() {
    await this.#book?.close();
  }

  #run(call) {
    const { name, type, match, other, args = other ? [this.#matches.get(other)] : [] } = call;
    const records = type === undefined ? undefined : this.#book.records(type);
    if (Object.hasOwn(this.#special, name)) return this.#special[name]({ ...call, records }, ...args);
    if (match === undefined) return (records ?? this.#book)[name](...args);
    return atTime(this.#clock.nowMs, () => this.#matches.get(match)[name](...args));
  }

  /** The calls that are more than a method and its arguments. */
  #special = {
    open: async ({ book }, options) => {
      await this.end();
      this.#book = await open(book, { ...options, now: () => this.#clock.nowMs });
    },
    top: ({ records }, path, options) => everyPage(options, (page) => records.top(path, page)),
    history: ({ records }, id, options) => everyPage(options, (page) => records.history(id, page)),

    checkout: async ({ records, match }, id) => void this.#matches.set(match, await records.checkout(id)),
    offline: ({ type, match }, schema) => void this.#matches.set(match, new StatRecord(schema, type)),
    commit: ({ records, match }, options) => records.commit(this.#matches.get(match), options),

    watch: async () => void (await (this.#watcher = new Watcher(this.#book)).heard()),
    heard: () => this.#watcher.heard(),

    backup: ({ book }) => this.#book.backup(book),
    importTable: ({ type }, rows, options, layout) => {
      const table = tableOf(rows, layout);
      return importTable(this.#book, type, table.file, { ...options, ...table.options });
    },
    save: async ({ file }) => void (await save(this.#book, file)),
    load: async ({ book, file }, options) => {
      // Given a path, `load` would open the book by the real clock.
      const target = book && (await open(book, { schema: { records: {} }, now: () => this.#clock.nowMs }));
      await load(target ?? this.#book, file, options).finally(() => target?.close());
    },
  };
}
