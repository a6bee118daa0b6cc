import type { ImportReport } from '../../options/types.js';
import { isNothing } from '../../table/cell.js';
import { NUMBERED_NAME, type Row } from '../../table/table.js';
import type { Binding } from './binding.js';

const MAX_COLUMNS_LISTED = 1000;

/** What became of each column, over all rows and files. */
export class ColumnLog {
  hasValues = false;
  readonly #used = new Map<string, string>();
  readonly #unused = new Set<string>();
  #binding: Binding | undefined;
  /** The columns with no header, which are worth naming only once they turn out to hold something. */
  #unnamed: number[] = [];

  add(binding: Binding, { cells }: Pick<Row, 'cells'>): void {
    if (binding !== this.#binding) this.#addBinding(binding);
    for (const index of this.#unnamed) if (!isNothing(cells[index] ?? null)) this.#addUnused(binding.columns[index]);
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

  #addBinding(binding: Binding): void {
    this.#binding = binding;
    const { columns } = binding;
    const roles = Object.entries(binding.roles).flatMap(([path, index]) =>
      index === undefined || path === 'valuesFrom' ? [] : { index, path, column: columns[index] ?? '' },
    );
    for (const { column, path } of [...roles, ...binding.values].sort((a, b) => a.index - b.index))
      if (this.#used.size < MAX_COLUMNS_LISTED) this.#used.set(column, path);
    this.hasValues ||= binding.values.length > 0;
    this.#unnamed = binding.unused.filter((index) => NUMBERED_NAME.test(columns[index] ?? ''));
    for (const index of binding.unused) if (!this.#unnamed.includes(index)) this.#addUnused(columns[index]);
  }

  #addUnused(column = ''): void {
    if (this.#unused.size < MAX_COLUMNS_LISTED) this.#unused.add(column);
  }
}
