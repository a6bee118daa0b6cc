import { show } from '@statbook/core/internal/validation';
import { optionName } from '../../options/option-names.js';
import type { ReadContext } from '../../table/table.js';
import { copyString } from '../../text/size.js';
import { shapeRefusal } from './key-check.js';

/** The keys of one shape. With two ids in each, the one with more different values is likelier the subject's. */
interface Shape {
  readonly example: string;
  readonly ids: readonly [Set<string>, Set<string>];
  keys: number;
}

const MAX_REMEMBERED = 10_000;

/** Keys that hold a field beside an id or two, each with its pattern. */
const SHAPES: readonly (readonly [shape: RegExp, pattern: (separator: string) => string])[] = [
  [/^(?<field>\p{L}[\p{L}_-]*)(?<by>[_:-])(?<other>\d+)\k<by>(?<id>\d+)$/u, (by) => `{field}${by}{activity}${by}{id}`],
  [/^(?<field>\p{L}[\p{L}_-]*)(?<by>[_:.-])(?<id>\p{L}{0,6}\d+|[\da-f-]{24,36})$/u, (by) => `{field}${by}{id}`],
  [/^(?<id>\d+)(?<by>[_:.-])(?<field>\p{L}[\p{L}_-]*)$/u, (by) => `{id}${by}{field}`],
  [/^(?<prefix>\p{L}+:)(?<id>\d+):(?<field>\p{L}\w*)$/u, () => '{id}:{field}'],
];

const swapIds = (pattern: string): string => pattern.replace(/\{activity\}(.)\{id\}/, '{id}$1{activity}');

/** Watches for keys like `xp_501` and `coins_501`, which would each be taken for a subject. */
export class CompoundKeys {
  /** The first key with each id in it, and its field. */
  readonly #seen = new Map<string, { readonly key: string; readonly field: string }>();
  readonly #shapes = new Map<string, Shape>();
  #pair: string | undefined;

  add(key: string): void {
    const [shape, patternOf] = SHAPES.find(([test]) => test.test(key)) ?? [];
    const { prefix = '', field, by = '', other = '', id } = shape?.exec(key)?.groups ?? {};
    if (patternOf === undefined || field === undefined || id === undefined) return;
    this.#count(prefix + patternOf(by), key, [other, id]);
    const ids = `${prefix}${other} ${id}`;
    const first = this.#seen.get(ids);
    if (first !== undefined && first.field !== field) this.#pair ??= `${show(first.key)} and ${show(key)}`;
    if (first === undefined && this.#seen.size < MAX_REMEMBERED)
      this.#seen.set(copyString(ids), { key: copyString(key), field: copyString(field) });
  }

  /** Only the whole file shows which pattern fits most of it. */
  check(file: string, context: ReadContext): void {
    const [[pattern, shape] = []] = [...this.#shapes].sort(([, a], [, b]) => b.keys - a.keys);
    if (this.#pair === undefined || pattern === undefined || shape === undefined) return;
    const [likely = '', other = ''] =
      shape.ids[0].size > shape.ids[1].size ? [swapIds(pattern), pattern] : [pattern, swapIds(pattern)];
    const option = (text: string): string => optionName(context.options, 'keyPattern', text);
    const reading =
      likely === other
        ? option(likely)
        : `${option(likely)}, or with ${option(other)} if ${show(shape.example)} has its ids that way round`;
    throw shapeRefusal(file, context, `keys such as ${this.#pair} hold the name of a value beside an id.`, reading);
  }

  #count(pattern: string, key: string, ids: readonly string[]): void {
    if (!this.#shapes.has(pattern) && this.#shapes.size < MAX_REMEMBERED)
      this.#shapes.set(copyString(pattern), { example: copyString(key), ids: [new Set(), new Set()], keys: 0 });
    const shape = this.#shapes.get(pattern);
    if (shape === undefined || ++shape.keys > MAX_REMEMBERED) return;
    shape.ids.forEach((seen, index) => seen.add(copyString(ids[index] ?? '')));
  }
}
