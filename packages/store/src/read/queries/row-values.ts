// The `values` of a row: what `get` gives for each path of `with`.
import { type Cell, type PathValue, periodToRead, readPath, type Selection } from '@statbook/core/internal/model';
import { checkLimit, LIMITS } from '@statbook/core/internal/validation';
import type { RowValues } from '../../api/queries.js';
import type { ReadSession } from '../../db/database.js';
import { isSelfContained, type MemberReads, membersToRead, readOwnRow, readsFor, readValues } from '../sql/reads.js';
import type { QueryScope } from '../sql/scope.js';

interface Read {
  readonly selection: Selection;
  /** By its name. */
  readonly period: string;
}

/** Some paths, checked, and the ways to read them for many subjects. */
export class RowPaths {
  readonly #scope: QueryScope;
  readonly #reads: readonly Read[];

  constructor(scope: QueryScope, paths: readonly string[]) {
    checkLimit(paths.length, LIMITS.valuesPerRow, 'paths in "with"');
    this.#scope = scope;
    this.#reads = paths.map((path) => {
      const selection = scope.view.select(path);
      return { selection, period: periodToRead(selection, scope.clock) };
    });
  }

  /** The cell of each path, if each is one row of the table. A query can then look them up as it goes. */
  get cells(): Cell[] | undefined {
    const cells = this.#reads.map(({ selection, period }) => selection.cell?.inPeriod(period));
    return cells.every((cell): cell is Cell => cell !== undefined && isSelfContained(cell)) ? cells : undefined;
  }

  /** One subject's values, from the units that were found for `cells`. */
  fromUnits(unitsAt: (index: number) => number | null | undefined): RowValues {
    return this.#valuesBy((selection, index) => readOwnRow(selection, unitsAt(index), this.#scope.clock));
  }

  /** Gives the rows with their values, as the session's snapshot has them. */
  async addTo<Row extends { readonly id: string }>(
    session: ReadSession,
    rows: readonly Row[],
  ): Promise<(Row & { values: RowValues })[]> {
    const ids = rows.map(({ id }) => id);
    const valuesOf = await readValues(session, this.#scope, ids, ids.length === 0 ? [] : this.#parts());
    return rows.map((row) => {
      const held = valuesOf(row.id);
      return { ...row, values: this.#valuesBy((selection) => readPath(selection, held, this.#scope.clock)) };
    });
  }

  /** Whole groups are read apart, so that one activity of a large matrix does not bring all of the others. */
  #parts(): MemberReads[] {
    const readsOf = (reads: readonly Read[]): MemberReads['reads'] =>
      readsFor(
        reads.flatMap(({ selection, period }) => selection.fields.map((field) => ({ field, period }))),
        this.#scope.clock,
      );
    const whole = this.#reads.filter(({ selection }) => membersToRead(selection) === undefined);
    const named = this.#reads.filter((read) => !whole.includes(read));
    const members = new Set(named.flatMap(({ selection }) => membersToRead(selection) ?? []));
    return [{ reads: readsOf(whole) }, { reads: readsOf(named), members: [...members] }];
  }

  #valuesBy(read: (selection: Selection, index: number) => PathValue): RowValues {
    return Object.fromEntries(this.#reads.map(({ selection }, index) => [selection.path, read(selection, index)]));
  }
}
