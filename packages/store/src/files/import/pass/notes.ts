const MAX_NOTES = 100;
const MAX_ITEMS = 1000;

type Wording = (list: string, count: number) => string;

/** What an import tells of its choices, in the order in which they were made. */
export class Notes {
  /** By its text, or by its topic where it lists things. */
  readonly #notes = new Map<string, { readonly items: Map<string, string>; readonly wording: Wording }>();
  #isFull = false;

  /** A note that a file of any length, or a folder of any size, could bring about without end. */
  add(text: string): void {
    if (this.#notes.size < MAX_NOTES) this.addAlways(text);
    else this.#isFull ||= !this.#notes.has(text);
  }

  addAlways(text: string): void {
    this.#notes.set(text, { items: new Map(), wording: () => text });
  }

  /** Joins the one note on a topic, which lists each column once. */
  addTo(topic: string, column: string, item: string, wording: Wording): void {
    const note = this.#notes.get(topic) ?? { items: new Map<string, string>(), wording };
    if (!note.items.has(column) && note.items.size < MAX_ITEMS) note.items.set(column, item);
    this.#notes.set(topic, note);
  }

  get texts(): string[] {
    const texts = Array.from(this.#notes.values(), ({ items, wording }) =>
      wording([...items.values()].join(', '), items.size),
    );
    return this.#isFull
      ? [...texts, 'There are more notes than these. Import fewer files at a time to see them.']
      : texts;
  }
}
