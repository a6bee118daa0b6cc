import type { StatbookError } from '@statbook/core';
import { listNames, nearest, show } from '@statbook/core/internal/validation';
import { badFile } from '../io/faults.js';
import { optionName } from '../options/option-names.js';
import { matchesName, type Row, type Table } from '../table/table.js';
import { type HeaderMatcher, isLoose, type Match } from './header-matcher.js';
import { findColumns, type Instruction, type NamedColumns, positionsOf, type Role } from './named-columns.js';

export interface BoundColumn {
  readonly index: number;
  readonly column: string;
  readonly path: string;
  /** Whether `map` chose the path. */
  readonly isMapped: boolean;
}

/** What each column of a row is for. */
export interface Binding {
  readonly roles: { readonly [role in Role]?: number | undefined };
  readonly values: readonly BoundColumn[];
  /** The columns that nothing claims, and that no option leaves out. */
  readonly unused: readonly number[];
}

function mappedPath({ path = '', rest }: Instruction): string {
  if (rest === undefined) return path;
  return path.includes('.*.') ? path.replace('.*.', () => `.${rest}.`) : `${path}.${rest}`;
}

/** The column that is named for the record type, or else the only one that ends in "id". It is only ever suggested. */
function likelyId(columns: readonly string[], type: string): string | undefined {
  const ids = columns.filter((column) => /(?:\b|_)id$|[a-z](?:ID|Id)$/.test(column));
  return (
    columns.find((column) => matchesName(column, `${type} id`) || matchesName(column, type)) ??
    (ids.length === 1 ? ids[0] : undefined)
  );
}

/** Decides what the columns of one file are for. */
export class Binder {
  readonly #table: Table;
  readonly #named: NamedColumns;
  readonly #matcher: HeaderMatcher;
  #last: { columns: readonly string[]; binding: Binding } | undefined;

  constructor(table: Table, named: NamedColumns, matcher: HeaderMatcher) {
    this.#table = table;
    this.#named = named;
    this.#matcher = matcher;
  }

  /** Gives the same object for as long as the rows have the same columns. */
  bind({ columns, id }: Pick<Row, 'columns' | 'id'>): Binding {
    if (this.#last?.columns !== columns) this.#last = { columns, binding: this.#bind(columns, id !== undefined) };
    return this.#last.binding;
  }

  #bind(columns: readonly string[], hasOwnId: boolean): Binding {
    const instructions = this.#named.instructionsFor(columns);
    const roles = this.#findRoles(columns, hasOwnId);
    const taken = new Set(Object.values(roles));
    const mapped = [...instructions].flatMap(([index, instruction]) => {
      const column = columns[index] ?? '';
      return instruction.path === undefined ? [] : { index, column, path: mappedPath(instruction), isMapped: true };
    });
    this.#refuseTwins(mapped, columns);
    const free = [...columns.keys()].filter((index) => !taken.has(index) && !instructions.has(index));
    const values = [...mapped, ...this.#match(free, columns, mapped)].sort((a, b) => a.index - b.index);
    const bound = new Set(values.map(({ index }) => index));
    const unused = free.filter((index) => !bound.has(index));
    // A column called "label" is the label, unless it has turned out to be a value.
    const label = roles.label ?? findColumns(columns, 'label').find((index) => unused.includes(index));
    if (this.#named.options.label !== undefined) return { roles, values, unused };
    return { roles: { ...roles, label }, values, unused: unused.filter((index) => index !== label) };
  }

  #findRoles(columns: readonly string[], hasOwnId: boolean): Binding['roles'] {
    const { idFromFilename, label, activity, at } = this.#named.options;
    const id = this.#named.options.id ?? (hasOwnId || idFromFilename === true ? undefined : 'id');
    const find = (role: Role, name: string | undefined): number | undefined => {
      const index = name === undefined ? undefined : this.#named.find(this.#table.source.name, columns, role, name);
      const isNeeded = role === 'id' ? this.#named.needsId : role !== 'label';
      if (name !== undefined && index === undefined && this.#table.header !== undefined && isNeeded)
        throw this.#missing(role, name, columns);
      return index;
    };
    return {
      id: find('id', id),
      label: find('label', label),
      activity: find('activity', activity),
      at: find('at', at),
    };
  }

  #missing(role: Role, name: string, columns: readonly string[]): StatbookError {
    const likely = nearest(name, columns) ?? (role === 'id' ? likelyId(columns, this.#matcher.type.name) : undefined);
    const { options } = this.#named;
    const wayOut = `Name the right one with ${optionName(options, role)}${likely === undefined ? '' : `, perhaps ${show(likely)}`}.`;
    const { source, warning } = this.#table;
    const encoding = warning?.pattern.test(columns.join())
      ? ` The file ${warning.reason}: name its encoding with ${optionName(options, 'encoding')}.`
      : '';
    return badFile(source.name, `it has no column ${show(name)}, only ${listNames(columns)}. ${wayOut}${encoding}`);
  }

  /** Better matches choose first. An equal claim to one path is a fault, and a weaker one leaves its column unused. */
  #match(free: readonly number[], columns: readonly string[], mapped: readonly BoundColumn[]): BoundColumn[] {
    const matches = free.flatMap((index) => {
      const match = this.#matcher.match(columns[index] ?? '');
      return match === undefined ? [] : { index, column: columns[index] ?? '', ...match };
    });
    const claims = new Map(mapped.map(({ path, index }) => [path, { index, rank: -1 }]));
    const bound: BoundColumn[] = [];
    for (const { index, column, rank, paths } of matches.sort((a, b) => a.rank - b.rank)) {
      const wanted = paths.filter(
        (path) => this.#isWritable(path) && !this.#yields(column, { rank, paths }, claims.get(path)?.rank),
      );
      const [path, second] = wanted;
      if (path === undefined) continue;
      if (second !== undefined) {
        const { options } = this.#named;
        const wayOut = `Choose with ${optionName(options, 'map', { [column]: path })}, or leave it out with ${optionName(options, 'skip')}.`;
        throw badFile(
          this.#table.source.name,
          `the column ${show(column)} could mean any of ${listNames(wanted)}. ${wayOut}`,
        );
      }
      const claim = claims.get(path);
      if (claim !== undefined) throw this.#twins([claim.index, index], columns, path);
      claims.set(path, { index, rank });
      bound.push({ index, column, path, isMapped: false });
    }
    return bound;
  }

  #yields(column: string, { rank, paths }: Match, claimed: number | undefined): boolean {
    if (claimed === undefined || claimed === rank) return false;
    // "xp" beside "stats.xp" is one value given twice. But an export has "label" beside a counter's "stats.label".
    return claimed < 0 || paths.length > 1 || column === 'label' || isLoose(rank);
  }

  /** Ratios, streaks and levels are read-only, and a whole flag set takes a list, which a table with a header does not have. */
  #isWritable(path: string): boolean {
    const { kind, cell } = this.#matcher.type.select(path);
    return cell?.field.isDerived !== true && (kind !== 'group' || this.#table.header === undefined);
  }

  #refuseTwins(mapped: readonly BoundColumn[], columns: readonly string[]): void {
    const first = new Map<string, number>();
    for (const { index, column, path } of mapped) {
      const twin = first.get(column);
      if (twin !== undefined) throw this.#twins([twin, index], columns, path);
      first.set(column, index);
    }
  }

  #twins(indexes: number[], columns: readonly string[], path: string): StatbookError {
    const [one = 0, other = 0] = indexes.sort((a, b) => a - b);
    const [map, skip] = [optionName(this.#named.options, 'map'), optionName(this.#named.options, 'skip')];
    const wayOut =
      columns[one] === columns[other]
        ? `Rename one, or leave both out with ${skip}.`
        : `Choose with ${map} or ${skip}.`;
    return badFile(
      this.#table.source.name,
      `columns ${positionsOf(indexes, columns)} both mean ${show(path)}. ${wayOut}`,
    );
  }
}
