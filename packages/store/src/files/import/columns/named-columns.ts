import type { Rule } from '@statbook/core';
import { show, suggest } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ReadOptions } from '../../options/types.js';
import { matchesName, NUMBERED_NAME, numberedName, type Table } from '../../table/table.js';

/** What a column can be besides a value. */
export type Role = 'id' | 'label' | 'activity' | 'at' | 'namesFrom' | 'valuesFrom';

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

/**
 * The places of the columns that go by a name: exactly, or else whatever their case, spaces and punctuation.
 * Failing that, it may be a name from one row of the header, or a number.
 */
export function findColumns({ header, aliases = [] }: Table, columns: readonly string[], name: string): number[] {
  const number = header === undefined ? 0 : Number(NUMBERED_NAME.exec(name.trim())?.[1]);
  const tests: ((column: string, index: number) => boolean | undefined)[] = [
    (column) => column === name.trim(),
    (column) => matchesName(column, name),
    (_, index) => aliases[index]?.includes(name.trim()),
    (_, index) => aliases[index]?.some((alias) => matchesName(alias, name)),
    (_, index) => index + 1 === number,
  ];
  for (const fits of tests) {
    const found = columns.flatMap((column, index) => (fits(column, index) ? index : []));
    if (found.length > 0) return found;
  }
  return [];
}

/** A long table's names come one at a time, so nothing else would keep `FG%` from being taken for `FG`. */
export function differInPercent(one: string, other: string, { namesFrom }: ReadOptions): boolean {
  return namesFrom !== undefined && one.includes('%') !== other.includes('%');
}

/** The columns that the options name. It remembers which of them were found, since a typing slip must not pass unseen. */
export class NamedColumns {
  readonly options: ReadOptions;
  /** False where only the columns are of interest, not the subjects. */
  readonly needsId: boolean;
  readonly #instructions: (readonly [name: string, path: string | undefined])[];
  readonly #names: readonly string[];
  /** The options not yet met in any file, by the column that each names. */
  readonly #unmet = new Map<string, keyof ReadOptions>();
  readonly #seen = new Set<string>();

  constructor(options: ReadOptions, needsId: boolean) {
    const {
      map = {},
      skip = [],
      skipWhere = {},
      rule = {},
      id = 'id',
      label,
      activity,
      at,
      namesFrom,
      valuesFrom,
    } = options;
    this.options = options;
    this.needsId = needsId;
    this.#instructions = [...Object.entries(map), ...skip.map((name) => [name, undefined] as const)];
    for (const [name, path] of this.#instructions) this.#unmet.set(name, path === undefined ? 'skip' : 'map');
    for (const name of Object.keys(skipWhere)) this.#unmet.set(name, 'skipWhere');
    for (const name of Object.keys(rule)) this.#unmet.set(name, 'rule');
    for (const [option, name] of [
      ['label', label],
      ['namesFrom', namesFrom],
      ['valuesFrom', valuesFrom],
    ] as const)
      if (name !== undefined) this.#unmet.set(name, option);
    this.#names = [id, label ?? 'label', activity, at, ...this.#unmet.keys()].filter((name) => name !== undefined);
  }

  /** Whether any option names this header. */
  has(header: string): boolean {
    return this.#names.some((name) => matchesName(header, name));
  }

  /** Whether any option names a column that has this among its nested keys. */
  hasKey(key: string): boolean {
    return this.#names.some((name) => name.includes(key) && name.split('.').includes(key));
  }

  /** The places of the columns that an option names. */
  findAll(table: Table, columns: readonly string[], name: string): number[] {
    const found = findColumns(table, columns, name);
    if (found.length > 0) this.meet(name);
    return found;
  }

  /** The place of the column with a role, which must not be in doubt. */
  find(table: Table, columns: readonly string[], role: Role, name: string): number | undefined {
    const found = this.findAll(table, columns, name);
    const [first = 0, second] = found;
    if (second === undefined) return found[0];
    const option = optionName(this.options, role, table.header && numberedName(first));
    throw badFile(
      table.source.name,
      `columns ${positionsOf(found, columns)} have one name, so either could be meant. Choose one with ${option}.`,
    );
  }

  meet(name: string): void {
    this.#unmet.delete(name);
  }

  see(columns: readonly string[]): void {
    for (const column of columns) if (this.#seen.size < MAX_COLUMNS_REMEMBERED) this.#seen.add(column);
  }

  /** What `map` and `skip` say of each column. A name also covers the keys that are nested under it. */
  instructionsFor(table: Table, columns: readonly string[]): Map<number, Instruction> {
    this.see(columns);
    const instructions = new Map<number, Instruction>();
    if (table.header !== undefined)
      this.options.columns?.forEach(
        (name, index) => name.trim() === '' && instructions.set(index, { path: undefined, rest: undefined }),
      );
    const names = this.#instructions.map(([name]) => name);
    for (const [name, path] of this.#instructions) {
      const nested = columns.flatMap((column, index) =>
        column.startsWith(`${name}.`) && !instructions.has(index) ? index : [],
      );
      for (const index of nested) instructions.set(index, { path, rest: columns[index]?.slice(name.length + 1) });
      for (const index of this.#findOwn(table, columns, name, names))
        instructions.set(index, { path, rest: undefined });
      if (nested.length > 0) this.meet(name);
    }
    return instructions;
  }

  /** What `rule` says of each column. */
  rulesFor(table: Table, columns: readonly string[]): Map<number, Rule> {
    const rules = new Map<number, Rule>();
    const given = this.options.rule ?? {};
    for (const [name, rule] of Object.entries(given))
      for (const index of this.#findOwn(table, columns, name, Object.keys(given))) rules.set(index, rule);
    return rules;
  }

  checkAllMet(file: string): void {
    const [[name, option] = []] = this.#unmet;
    if (name !== undefined && option !== undefined && this.#seen.size > 0)
      throw badFile(
        file,
        `${optionName(this.options, option)} names the column ${show(name)}, but there is none. ${suggest(name, this.#seen)}`,
      );
  }

  /** As `findAll`, less the columns that only look like the name: one that a rival names exactly, or a percentage of it. */
  #findOwn(table: Table, columns: readonly string[], name: string, rivals: readonly string[]): number[] {
    const isOther = (column = ''): boolean =>
      column !== name &&
      matchesName(column, name) &&
      (rivals.includes(column) || differInPercent(column, name, this.options));
    const found = findColumns(table, columns, name).filter((index) => !isOther(columns[index]));
    if (found.length > 0) this.meet(name);
    return found;
  }
}
