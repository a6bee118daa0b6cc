import type { ImportReport } from '../options/types.js';
import { isNothing } from '../table/cell.js';
import type { Row } from '../table/table.js';
import type { Binding } from './binding.js';

const MAX_COLUMNS_LISTED = 1000;
export const UNNAMED = /^column \d+$/;

/** What became of each column, over all rows and files. */
export class ColumnLog {
  hasValues = false;
  readonly #used = new Map<string, string>();
  readonly #unused = new Set<string>();
  #binding: Binding | undefined;
  /** The columns with no header, which are worth naming only once they turn out to hold something. */
  #unnamed: number[] = [];

  /** Gives whether the binding is another than that of the row before. */
  add(binding: Binding, { columns, cells }: Pick<Row, 'columns' | 'cells'>): boolean {
    const isNew = binding !== this.#binding;
    if (isNew) this.#addBinding(binding, columns);
    for (const index of this.#unnamed) if (!isNothing(cells[index] ?? null)) this.#addUnused(columns[index]);
    return isNew;
  }

  get columns(): ImportReport['columns'] {
    return Array.from(this.#used, ([column, to]) => ({ column, to }));
  }

  get unused(): string[] {
    return [...this.#unused].filter((column) => !this.#used.has(column));
  }

  /** The column that goes to a path, or to its property. */
  columnOf(path: string): string | undefined {
    const property = path.replace(/\..*\./s, '.*.');
    return this.columns.find(({ to }) => to === path || to === property)?.column;
  }

  #addBinding(binding: Binding, columns: readonly string[]): void {
    this.#binding = binding;
    const roles = Object.entries(binding.roles).flatMap(([path, index]) =>
      index === undefined ? [] : { index, path },
    );
    for (const { index, path } of [...roles, ...binding.values].sort((a, b) => a.index - b.index))
      if (this.#used.size < MAX_COLUMNS_LISTED) this.#used.set(columns[index] ?? '', path);
    this.hasValues ||= binding.values.length > 0;
    this.#unnamed = binding.unused.filter((index) => UNNAMED.test(columns[index] ?? ''));
    for (const index of binding.unused) if (!this.#unnamed.includes(index)) this.#addUnused(columns[index]);
  }

  #addUnused(column = ''): void {
    if (this.#unused.size < MAX_COLUMNS_LISTED) this.#unused.add(column);
  }
}
