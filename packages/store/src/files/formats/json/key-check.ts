import type { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ReadContext } from '../../table/table.js';
import { isScalar, type Json, JsonObject } from '../../text/json-value.js';
import { copyString } from '../../text/size.js';

const ID = /^(?:-?\d+|[\da-f]{24}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?:u|user|p|player|m|member|id)[_-]?\d+)$/i;
/** Too long to be the number of a level, a year or an item. */
const LONG_ID = /^.{9,}$/;
const YEAR = /^(?:19|20)\d\d$/;
const MAX_KEYS_REMEMBERED = 10_000;

/** Keys that hold a field beside the id, each with its pattern. The groups are the field, the separator and the rest. */
const COMPOUND_KEYS: readonly (readonly [shape: RegExp, pattern: (separator: string) => string])[] = [
  [/^(?<field>\p{L}[\p{L}_-]*)(?<by>[_:-])(?<rest>\d+\k<by>\d+)$/u, (by) => `{field}${by}{activity}${by}{id}`],
  [/^(?<field>\p{L}[\p{L}_-]*)(?<by>[_:.-])(?<rest>\p{L}{0,6}\d+|[\da-f-]{24,36})$/u, (by) => `{field}${by}{id}`],
  [/^(?<rest>\d+)(?<by>[_:.-])(?<field>\p{L}[\p{L}_-]*)$/u, (by) => `{id}${by}{field}`],
  [/^(?<name>\p{L}+)(?<by>:)(?<rest>\d+):(?<field>\p{L}\w*)$/u, () => ':{id}:{field}'],
];

export const isIdKey = (key: string): boolean => ID.test(key);

/** Whether most keys are ids, and none a year. A guild's settings may stand beside its members. */
export function areIds(keys: readonly string[]): boolean {
  return keys.filter((key) => isIdKey(key) && !YEAR.test(key)).length * 2 > keys.length;
}

/** The refusal of a shape that would make the wrong things subjects. `reading` is the option that reads it. */
export function shapeRefusal(file: string, { options }: ReadContext, fault: string, reading: string): StatbookError {
  const plain = optionName(options, 'keyPattern', '{id}');
  return badFile(file, `${fault} Read it so with ${reading}, or take each outer key for a subject with ${plain}.`);
}

/** Where a schema is inferred, nothing else would show that the keys of a file are not its subjects. */
export class KeyCheck {
  readonly #file: string;
  readonly #context: ReadContext;
  /** The first key with each id in it, and its field. */
  readonly #seen = new Map<string, { readonly key: string; readonly field: string }>();

  constructor(file: string, context: ReadContext) {
    this.#file = file;
    this.#context = context;
  }

  check(key: string, value: Json): void {
    if (value instanceof JsonObject) this.#checkDepths(key, value);
    this.#checkCompound(key);
  }

  #checkDepths(key: string, value: JsonObject): void {
    const isLong = (id: string): boolean => LONG_ID.test(id);
    if (areIds(value.keys)) {
      const inner = show(value.keys.find(isIdKey));
      if (/\d/.test(key) || !value.values.every(isScalar))
        this.#refuse(`its keys are ids at two depths, as ${inner} is within ${show(key)}.`, '{activity}.{id}');
      if (value.keys.some((id) => id === '0' || id.length > 2))
        this.#refuse(`its ids, such as ${inner}, are within the name of a value, ${show(key)}.`, '{field}.{id}');
    }
    if (!isIdKey(key)) return;
    for (const [name, member] of value.entries()) {
      if (
        member instanceof JsonObject &&
        areIds(member.keys) &&
        member.keys.some(isLong) &&
        !member.values.every(isScalar)
      )
        this.#refuse(
          `its keys are ids at two depths, as those in ${show(`${key}.${name}`)} are.`,
          `{activity}.${name}.{id}`,
        );
    }
  }

  #checkCompound(key: string): void {
    for (const [shape, pattern] of COMPOUND_KEYS) {
      const { name = '', field, by = '', rest } = shape.exec(key)?.groups ?? {};
      if (field === undefined || rest === undefined) continue;
      const first = this.#seen.get(name + rest);
      if (first !== undefined && first.field !== field)
        this.#refuse(
          `keys such as ${show(first.key)} and ${show(key)} hold the name of a value beside an id.`,
          name + pattern(by),
        );
      if (first === undefined && this.#seen.size < MAX_KEYS_REMEMBERED)
        this.#seen.set(copyString(name + rest), { key: copyString(key), field: copyString(field) });
      return;
    }
  }

  #refuse(fault: string, pattern: string): never {
    throw shapeRefusal(this.#file, this.#context, fault, optionName(this.#context.options, 'keyPattern', pattern));
  }
}
