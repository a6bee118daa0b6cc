import type { Rule } from '@statbook/core';
import type { ImportOptions } from '../../options/types.js';
import { type FileCell, isNothing, plainWhole, textOf } from '../../table/cell.js';
import { quantityOf } from '../../table/quantity.js';
import { placeOf, type Row, type Table } from '../../table/table.js';
import { copyString } from '../../text/size.js';
import { Binder, type Binding } from '../columns/binding.js';
import { isLikelySum } from '../columns/column-names.js';
import type { HeaderMatcher } from '../columns/header-matcher.js';
import type { NamedColumns } from '../columns/named-columns.js';
import { type Caption, captionOf, mayHaveCaption } from './captions.js';
import type { Candidate } from './found-totals.js';
import { columnAt, type Figures, slotOf } from './sums.js';

/** What the search for totals needs to know of an import. */
export interface TotalsContext {
  readonly named: NamedColumns;
  readonly matcher: HeaderMatcher;
  readonly options: ImportOptions;
  readonly wantsAll: boolean;
  readonly files: readonly unknown[];
}

/** A row as that search sees it. */
export interface SurveyedRow {
  /** Its place among the table's rows, from 0. */
  readonly order: number;
  /** Undefined where the rows name no subject. */
  readonly id: string | undefined;
  readonly caption: Caption | undefined;
  readonly row: Row;
  readonly layout: Layout;
}

/** The columns that may hold numbers, each with its slot in `Figures`, and those that may tell a season or a league. */
interface Layout {
  readonly slots: readonly (readonly [index: number, slot: number, isGuessed: boolean])[];
  readonly keys: readonly (readonly [index: number, isSum: boolean])[];
}

const MAX_COLUMNS_COMPARED = 256;
const [MAX_KEYS, MAX_KEY_LENGTH] = [8, 32];

/** As printed, so `3.50` has two. */
function printedDecimals(numeral: string): number {
  const [, fraction = '', exponent = 0] = /^-?\d*(?:\.(\d*))?(?:e(.*))?$/i.exec(numeral) ?? [];
  return Math.max(0, fraction.length - Number(exponent));
}

function addFigure(figures: number[], slot: number, cell: FileCell, isGuessed: boolean): void {
  const whole = plainWhole(cell);
  if (!Number.isNaN(whole)) return void figures.push(slot, whole, whole, 0);
  const quantity = isNothing(cell) ? undefined : quantityOf(cell);
  if (quantity === undefined) return;
  const { '.': point, ',': comma } = quantity;
  const decimals = Math.max(printedDecimals(point), printedDecimals(comma));
  // Inference never sums percentages, whatever their header.
  const isMean = isGuessed && quantity.form === 'percentage';
  figures.push(isMean ? slotOf(columnAt(slot), false) : slot, Number(point), Number(comma), decimals);
}

export function figuresOf({ row, layout }: SurveyedRow): Figures {
  const figures: number[] = [];
  for (const [index, slot, isGuessed] of layout.slots) addFigure(figures, slot, row.cells[index] ?? null, isGuessed);
  return figures;
}

export function keysOf({ row, layout }: SurveyedRow): string[] {
  return layout.keys.flatMap(([index, isSum]) => {
    const cell = row.cells[index] ?? null;
    return isSum && (isNothing(cell) || /^[\d.,-]+$/.test(textOf(cell)))
      ? []
      : `${index}:${textOf(cell).slice(0, MAX_KEY_LENGTH)}`;
  });
}

/** Reads a table for its totals, as often as that takes. */
export class Survey {
  readonly #table: Table;
  readonly #context: TotalsContext;
  readonly #binder: Binder;
  readonly #slots = new Map<string, number>();
  readonly #headers = new Map<number, string>();
  readonly #columnsRead = new Set<number>();
  readonly #layouts = new WeakMap<Binding, Layout>();
  #needsEachRow = false;

  constructor(table: Table, context: TotalsContext) {
    this.#table = table;
    this.#context = context;
    this.#binder = new Binder(table, context.named, context.matcher);
  }

  /** Whether a subject's later row overwrites an earlier one. */
  get setsValues(): boolean {
    return this.#context.options.mode === 'set';
  }

  /** Whether the parts of a total may be in another file. */
  get hasOtherFiles(): boolean {
    return this.#context.files.length > 1;
  }

  /** Whether a row with a caption is of interest. Even one that is skipped shows inference which columns hold means. */
  isJudged(row: Row): boolean {
    return row.isLeftOut !== true || this.#context.wantsAll;
  }

  /** Whether the rows seen so far hold what their total cannot stand for: dates, flags, or a best. */
  get needsEachRow(): boolean {
    return this.#needsEachRow;
  }

  isRead(slot: number): boolean {
    return this.#columnsRead.has(columnAt(slot));
  }

  candidateOf({ order, row, caption }: SurveyedRow): Candidate | undefined {
    return (
      caption && { order, place: placeOf(this.#table, row), caption: { ...caption, text: copyString(caption.text) } }
    );
  }

  columnOf(slot: number): string {
    return this.#headers.get(columnAt(slot)) ?? '';
  }

  captionOf(row: Row): Caption | undefined {
    if (row.fault !== undefined || !mayHaveCaption(row)) return undefined;
    return captionOf(row, this.#binder.bind(row), (activity) => this.#isDeclared(activity));
  }

  /** Each sound row, in order. */
  async *rows(): AsyncGenerator<SurveyedRow[]> {
    let start = 0;
    for await (const rows of this.#table.rows()) {
      yield rows.flatMap((row, index) => (row.fault === undefined ? this.#survey(row, start + index) : []));
      start += rows.length;
    }
  }

  #survey(row: Row, order: number): SurveyedRow {
    const binding = this.#binder.bind(row);
    let layout = this.#layouts.get(binding);
    if (layout === undefined) this.#layouts.set(binding, (layout = this.#layoutOf(binding)));
    const { id } = binding.roles;
    return {
      order,
      id: id === undefined ? row.id : textOf(row.cells[id] ?? null).trim(),
      caption: this.captionOf(row),
      row,
      layout,
    };
  }

  #isDeclared(activity: string): boolean {
    const { matcher } = this.#context;
    return matcher.type.fields.some(({ kind, members, group }) => {
      const declared = kind === 'property' && members !== undefined ? matcher.type.groups.find(group) : undefined;
      return declared !== undefined && members?.has(matcher.member(declared, activity));
    });
  }

  #layoutOf({ columns, values, unused, rules, roles }: Binding): Layout {
    const { matcher, wantsAll } = this.#context;
    const inferredRule = (index: number): Rule | undefined =>
      wantsAll ? (rules.get(index) ?? (isLikelySum(columns[index] ?? '') ? 'sum' : 'last')) : undefined;
    const ruleOf = (index: number, path: string): Rule | undefined => {
      const field = matcher.type.fieldAt(path);
      // One row that sets a flag is enough, as with a best.
      return field === undefined ? inferredRule(index) : field.isFlag ? 'max' : field.rule;
    };
    const all = [
      ...values.map(({ index, path }) => ({ index, rule: ruleOf(index, path) })),
      ...unused.map((index) => ({
        index,
        rule: (roles.valuesFrom ?? index) === index ? inferredRule(index) : undefined,
      })),
    ];
    this.#needsEachRow ||= roles.at !== undefined || all.some(({ rule }) => rule === 'max' || rule === 'min');
    const slots = all.flatMap(({ index, rule }) => {
      // Headers may repeat, and the keys of JSON may come in any order.
      const key =
        this.#table.header === undefined || index === roles.valuesFrom
          ? `:${columns[index]}`
          : `${index}:${columns[index]}`;
      if (!this.#slots.has(key) && this.#slots.size < MAX_COLUMNS_COMPARED)
        this.#slots.set(key, slotOf(this.#slots.size, rule === 'sum'));
      const slot = this.#slots.get(key);
      if (slot === undefined) return [];
      this.#headers.set(columnAt(slot), columns[index] ?? '');
      if (rule !== undefined) this.#columnsRead.add(columnAt(slot));
      return [[index, slot, wantsAll && unused.includes(index) && !rules.has(index)] as const];
    });
    // Under inference a column of text is not yet known for one, so only its cells can tell.
    const summed = new Set(all.filter(({ rule }) => rule === 'sum').map(({ index }) => index));
    const keys = [...columns.keys()].filter((index) => index !== roles.id && index !== roles.valuesFrom);
    return { slots, keys: keys.slice(0, MAX_KEYS).map((index) => [index, summed.has(index)] as const) };
  }
}
