import type { StatbookError } from '@statbook/core';
import { listNames, show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ImportOptions } from '../../options/types.js';
import { numberedName, type Table } from '../../table/table.js';
import { ALIAS_RANK, type HeaderMatcher, isLoose, type Match } from './header-matcher.js';
import { differInPercent, positionsOf } from './named-columns.js';

export interface BoundColumn {
  readonly index: number;
  readonly column: string;
  readonly path: string;
  /** The path as `map` gave it, if it did. */
  readonly mappedTo?: string | undefined;
}

/** Finds the paths that the headers of one file mean. */
export class ColumnMatcher {
  readonly #table: Table;
  readonly #matcher: HeaderMatcher;
  readonly #options: ImportOptions;
  /** How many columns have each alias. */
  readonly #aliasCounts = new Map<string, number>();

  constructor(table: Table, matcher: HeaderMatcher, options: ImportOptions) {
    this.#table = table;
    this.#matcher = matcher;
    this.#options = options;
    for (const name of table.aliases === undefined ? [] : [...table.aliases.flat(), ...(table.header ?? [])])
      this.#aliasCounts.set(name, (this.#aliasCounts.get(name) ?? 0) + 1);
  }

  /** Better matches choose first. An equal claim to one path is a fault, and a weaker one leaves its column unused. */
  match(free: readonly number[], columns: readonly string[], mapped: readonly BoundColumn[]): BoundColumn[] {
    const matches = free.flatMap((index) => {
      const match = this.#matcher.match(columns[index] ?? '') ?? this.#matchAlias(index);
      return match === undefined ? [] : { index, column: columns[index] ?? '', ...match };
    });
    const claims = new Map(mapped.map(({ path, index }) => [path, { index, rank: -1 }]));
    const bound: BoundColumn[] = [];
    for (const { index, column, rank, paths } of matches.sort((a, b) => a.rank - b.rank)) {
      const wanted = paths.filter(
        (path) =>
          this.#isWritable(path) &&
          !(isLoose(rank) && differInPercent(column, path, this.#options)) &&
          !this.#yields(column, { rank, paths }, claims.get(path)?.rank),
      );
      const [path, second] = wanted;
      if (path === undefined) continue;
      if (second !== undefined) {
        const wayOut = `Choose with ${optionName(this.#options, 'map', { [column]: path })}, or leave it out with ${optionName(this.#options, 'skip')}.`;
        throw badFile(
          this.#table.source.name,
          `the column ${show(column)} could mean any of ${listNames(wanted)}. ${wayOut}`,
        );
      }
      const claim = claims.get(path);
      if (claim !== undefined) throw this.twins([claim.index, index], columns, path);
      claims.set(path, { index, rank });
      bound.push({ index, column, path });
    }
    return bound;
  }

  twins(indexes: number[], columns: readonly string[], path: string): StatbookError {
    const [one = 0, other = 0] = indexes.sort((a, b) => a - b);
    const options = this.#options;
    const [map, skip] = [optionName(options, 'map'), optionName(options, 'skip')];
    const numbered = numberedName(other);
    const byNumber = `Leave one out with ${optionName(options, 'skip', numbered)}, or say where it goes with ${optionName(options, 'map', { [numbered]: 'path' })}.`;
    const isSameName = columns[one] === columns[other];
    const wayOut =
      this.#table.header !== undefined && (isSameName || this.#table.aliases !== undefined)
        ? byNumber
        : isSameName
          ? `Rename one, or leave both out with ${skip}.`
          : `Choose with ${map} or ${skip}.`;
    return badFile(
      this.#table.source.name,
      `columns ${positionsOf(indexes, columns)} both mean ${show(path)}. ${wayOut}`,
    );
  }

  /** The name in one row of the header will do where only one column has it. It is the weakest of matches. */
  #matchAlias(index: number): Match | undefined {
    const own = this.#table.aliases?.[index]?.filter((alias) => this.#aliasCounts.get(alias) === 1) ?? [];
    const [match] = own.flatMap((alias) => this.#matcher.match(alias) ?? []);
    return match && { ...match, rank: match.rank + ALIAS_RANK };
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
}
