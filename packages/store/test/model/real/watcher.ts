import { setTimeout as sleep } from 'node:timers/promises';

const MARK = 'end of what was heard';

/** Collects the events of a book. */
export class Watcher {
  #events = [];
  #marks = 0;

  constructor(book) {
    this.book = book;
    book.watch((event) => this.#events.push(event));
  }

  /** The events since the last call. It makes and deletes a subject, so as to know when all before it has arrived. */
  async heard() {
    const players = this.book.records('player');
    const id = `${MARK} ${++this.#marks}`;
    const isEnd = (event) => event.kind === 'delete' && event.id === id;
    // A gap may have swallowed the mark.
    while (!this.#events.some(isEnd)) {
      const start = this.#events.length;
      await Promise.all([players.update(id, { label: MARK }), players.delete(id)]);
      await this.#until(() => this.#events.slice(start).some((event) => isEnd(event) || event.kind === 'gap'));
    }
    return this.#events.splice(0).filter((event) => !event.id?.startsWith(MARK));
  }

  async #until(isDone) {
    for (const deadline = performance.now() + 30_000; !isDone(); await sleep(2))
      if (performance.now() > deadline) throw new Error('The watcher heard neither the last write nor a gap.');
  }
}
