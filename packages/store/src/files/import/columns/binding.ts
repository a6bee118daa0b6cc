import type { Rule, StatbookError } from '@statbook/core';
import { listNames, nearest, show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import { isNothing, textOf } from '../../table/cell.js';
import { isExport, matchesName, numberedName, type Row, type Table } from '../../table/table.js';
import { copyString } from '../../text/size.js';
import type { HeaderMatcher } from './header-matcher.js';
import { type BoundColumn, ColumnMatcher } from './match-columns.js';
import { findColumns, type Instruction, type NamedColumns, type Role } from './named-columns.js';

type Roles = { readonly [role in Role]?: number | undefined };

/** What each column of a row is for. */
export interface Binding {
  /** The row's own, except that in a long table the value goes by its name. */
  readonly columns: readonly string[];
  readonly roles: Roles;
  readonly values: readonly BoundColumn[];
  /** The columns that nothing claims, and that no option leaves out. */
  readonly unused: readonly number[];
  readonly rules: ReadonlyMap<number, Rule>;
  readonly isExport: boolean;
}

const MAX_NAMES_CACHED = 10_000;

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
  readonly #typeName: string;
  readonly #matcher: ColumnMatcher;
  /** For rows with these columns: their roles, and a binding for each name of a long table, or else just one. */
  #last: { columns: readonly string[]; roles: Roles; bindings: Map<string, Binding> } | undefined;

  constructor(table: Table, named: NamedColumns, matcher: HeaderMatcher) {
    this.#table = table;
    this.#named = named;
    this.#typeName = matcher.type.name;
    this.#matcher = new ColumnMatcher(table, matcher, named.options);
  }

  /** Gives the same object for as long as the rows have the same columns. */
  bind({ columns, cells, id }: Pick<Row, 'columns' | 'cells' | 'id'>): Binding {
    if (this.#last?.columns !== columns)
      this.#last = { columns, roles: this.#findRoles(columns, id !== undefined), bindings: new Map() };
    const { roles, bindings } = this.#last;
    const cell = roles.namesFrom === undefined ? null : (cells[roles.namesFrom] ?? null);
    const name = cell === null || isNothing(cell) ? '' : textOf(cell).trim();
    let binding = bindings.get(name);
    if (binding === undefined) {
      if (bindings.size >= MAX_NAMES_CACHED) bindings.clear();
      const copy = copyString(name);
      bindings.set(copy, (binding = this.#bind(columns, roles, copy)));
    }
    return binding;
  }

  #bind(given: readonly string[], roles: Roles, name: string): Binding {
    const [table, named, { valuesFrom }] = [this.#table, this.#named, roles];
    const columns = valuesFrom === undefined ? given : given.with(valuesFrom, name);
    const instructions = named.instructionsFor(table, columns);
    const mapped = this.#mapped(instructions, columns);
    const taken = new Set(Object.values({ ...roles, valuesFrom: name === '' ? valuesFrom : undefined }));
    const free = [...columns.keys()].filter((index) => !taken.has(index) && !instructions.has(index));
    // Any other number in a long table is repeated with each value, and would count as often.
    const matchable = named.options.valuesFrom === undefined ? free : free.filter((index) => index === valuesFrom);
    const values = [...mapped, ...this.#matcher.match(matchable, columns, mapped)].sort((a, b) => a.index - b.index);
    const bound = new Set(values.map(({ index }) => index));
    const unused = free.filter((index) => !bound.has(index));
    // A column called "label" is the label, unless it has turned out to be a value.
    const label =
      named.options.label === undefined
        ? findColumns(table, columns, 'label').find((index) => unused.includes(index))
        : roles.label;
    return {
      columns,
      roles: { ...roles, label },
      values,
      unused: unused.filter((index) => index !== label),
      rules: named.rulesFor(table, columns),
      isExport: isExport(given),
    };
  }

  /** Of columns with one name, only one can be mapped by that name. Then it goes by its number. */
  #mapped(instructions: ReadonlyMap<number, Instruction>, columns: readonly string[]): BoundColumn[] {
    const first = new Map<string, number>();
    return [...instructions].flatMap(([index, instruction]) => {
      if (instruction.path === undefined) return [];
      const [name = '', path] = [columns[index], mappedPath(instruction)];
      const key = `${this.#table.aliases?.[index]?.[0] ?? name}\0${path}`;
      const twin = first.get(key);
      if (twin !== undefined) throw this.#matcher.twins([twin, index], columns, path);
      first.set(key, index);
      const isShared = this.#table.header !== undefined && columns.indexOf(name) !== columns.lastIndexOf(name);
      return { index, column: isShared ? numberedName(index) : name, path, mappedTo: instruction.path };
    });
  }

  #findRoles(columns: readonly string[], hasOwnId: boolean): Roles {
    const { options, needsId } = this.#named;
    this.#named.see(columns);
    const find = (role: Role, name = options[role]): number | undefined => {
      const index = name === undefined ? undefined : this.#named.find(this.#table, columns, role, name);
      const isNeeded = role === 'id' ? needsId : role !== 'label';
      if (name !== undefined && index === undefined && this.#table.header !== undefined && isNeeded)
        throw this.#missing(role, name, columns);
      return index;
    };
    return {
      id: find('id', options.id ?? (hasOwnId || options.idFromFilename === true ? undefined : 'id')),
      label: find('label'),
      activity: find('activity'),
      at: find('at'),
      namesFrom: find('namesFrom'),
      valuesFrom: find('valuesFrom'),
    };
  }

  #missing(role: Role, name: string, columns: readonly string[]): StatbookError {
    const likely = nearest(name, columns) ?? (role === 'id' ? likelyId(columns, this.#typeName) : undefined);
    const { options } = this.#named;
    const wayOut = `Name the right one with ${optionName(options, role)}${likely === undefined ? '' : `, perhaps ${show(likely)}`}.`;
    const { source, warning } = this.#table;
    const encoding = warning?.pattern.test(columns.join())
      ? ` The file ${warning.reason}: name its encoding with ${optionName(options, 'encoding')}.`
      : '';
    const headless = columns.some((column) => /^-?[\d.,]+$/.test(column))
      ? ` If the file has no header, name its columns with ${optionName(options, 'columns')}.`
      : '';
    return badFile(
      source.name,
      `it has no column ${show(name)}, only ${listNames(columns)}. ${wayOut}${encoding}${headless}`,
    );
  }
}
