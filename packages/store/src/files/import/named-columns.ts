import { show, suggest } from '@statbook/core/internal/validation';
import { badFile } from '../io/faults.js';
import { optionName } from '../options/option-names.js';
import type { ReadOptions } from '../options/types.js';
import { matchesName } from '../table/table.js';

/** What a column can be besides a value. */
export type Role = 'id' | 'label' | 'activity' | 'at';

/** What `map` or `skip` says of a column. */
export interface Instruction {
  /** Undefined for a column to leave out. */
  readonly path: string | undefined;
  /** The keys of a nested column below the one that the option names. */
  readonly rest: string | undefined;
}

const MAX_COLUMNS_REMEMBERED = 1000;

export function positionsOf(indexes: readonly number[], columns: readonly string[]): string {
  return indexes.map((index) => `${index + 1} (${show(columns[index])})`).join(' and ');
}

/** The places of the columns that go by a name: exactly, or else whatever their case, spaces and punctuation. */
export function findColumns(columns: readonly string[], name: string): number[] {
  const where = (fits: (column: string) => boolean): number[] =>
    columns.flatMap((column, index) => (fits(column) ? index : []));
  const exact = where((column) => column === name.trim());
  return exact.length > 0 ? exact : where((column) => matchesName(column, name));
}

/** The columns that the options name. It remembers which of them were found, since a typing slip must not pass unseen. */
export class NamedColumns {
  readonly options: ReadOptions;
  /** False where only the columns are of interest, not the subjects. */
  readonly needsId: boolean;
  readonly #instructions: (readonly [name: string, path: string | undefined])[];
  /** The options not yet met in any file, by the column that each names. */
  readonly #unmet = new Map<string, keyof ReadOptions>();
  readonly #seen = new Set<string>();

  constructor(options: ReadOptions, needsId: boolean) {
    const { map = {}, skip = [], label } = options;
    this.options = options;
    this.needsId = needsId;
    this.#instructions = [...Object.entries(map), ...skip.map((name) => [name, undefined] as const)];
    for (const [name, path] of this.#instructions) this.#unmet.set(name, path === undefined ? 'skip' : 'map');
    if (label !== undefined) this.#unmet.set(label, 'label');
  }

  /** Whether any option names this header. */
  has(header: string): boolean {
    const { id = 'id', label = 'label', activity, at } = this.options;
    const names = [id, label, activity, at, ...this.#instructions.map(([name]) => name)];
    return names.some((name) => name !== undefined && matchesName(header, name));
  }

  /** The place of the column with a role, which must not be in doubt. */
  find(file: string, columns: readonly string[], role: Role, name: string): number | undefined {
    const found = findColumns(columns, name);
    if (found.length > 1)
      throw badFile(
        file,
        `columns ${positionsOf(found, columns)} have one name, so either could be the ${role}. Rename one, or name another with ${optionName(this.options, role)}.`,
      );
    if (found.length > 0) this.#unmet.delete(name);
    return found[0];
  }

  /** What `map` and `skip` say of each column. A name also covers the keys that are nested under it. */
  instructionsFor(columns: readonly string[]): Map<number, Instruction> {
    for (const column of columns) if (this.#seen.size < MAX_COLUMNS_REMEMBERED) this.#seen.add(column);
    const instructions = new Map<number, Instruction>();
    for (const [name, path] of this.#instructions) {
      const nested = columns.flatMap((column, index) =>
        column.startsWith(`${name}.`) && !instructions.has(index) ? index : [],
      );
      for (const index of nested) instructions.set(index, { path, rest: columns[index]?.slice(name.length + 1) });
      const found = findColumns(columns, name);
      for (const index of found) instructions.set(index, { path, rest: undefined });
      if (found.length + nested.length > 0) this.#unmet.delete(name);
    }
    return instructions;
  }

  checkAllMet(file: string): void {
    const [[name, option] = []] = this.#unmet;
    if (name !== undefined && option !== undefined && this.#seen.size > 0)
      throw badFile(
        file,
        `${optionName(this.options, option)} names the column ${show(name)}, but there is none. ${suggest(name, this.#seen)}`,
      );
  }
}
