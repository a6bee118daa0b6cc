// Where a schema is inferred, nothing else would show that the keys of a file are not its subjects.
import type { StatbookError } from '@statbook/core';
import { show } from '@statbook/core/internal/validation';
import { badFile } from '../../io/faults.js';
import { optionName } from '../../options/option-names.js';
import type { ReadContext } from '../../table/table.js';
import { isScalar, type Json, JsonObject } from '../../text/json-value.js';

const ID = /^(?:-?\d+|[\da-f]{24}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|(?:u|user|p|player|m|member|id)[_-]?\d+)$/i;
/** Too long to be the number of a level, a year or an item. */
const LONG_ID = /^.{9,}$/;
const YEAR = /^(?:19|20)\d\d$/;

export const isIdKey = (key: string): boolean => ID.test(key);

/** Whether most keys are ids, and none a year. A guild's settings may stand beside its members. */
export function areIds(keys: readonly string[]): boolean {
  // Asked of every subject of a file, so it stops as soon as half the keys are no ids.
  let others = 0;
  for (const key of keys) {
    if (!isIdKey(key) || YEAR.test(key)) others++;
    if (others * 2 >= keys.length) return false;
  }
  return keys.length > 0;
}

/** The refusal of a shape that would make the wrong things subjects. `reading` is the option that reads it. */
export function shapeRefusal(file: string, { options }: ReadContext, fault: string, reading: string): StatbookError {
  const plain = optionName(options, 'keyPattern', '{id}');
  return badFile(file, `${fault} Read it so with ${reading}, or take each outer key for a subject with ${plain}.`);
}

/** Refuses an entry of a keyed file that holds ids, since it is then no subject. */
export function checkDepths(file: string, key: string, value: JsonObject, context: ReadContext): void {
  const refuse = (fault: string, pattern: string): never => {
    throw shapeRefusal(file, context, fault, optionName(context.options, 'keyPattern', pattern));
  };
  if (areIds(value.keys)) {
    const inner = show(value.keys.find(isIdKey));
    if (!/\d/.test(key) && value.keys[0] === '0' && value.keys[1] === '1' && value.values.every(isScalar))
      refuse(
        `it holds columns, such as ${show(key)}, keyed by row number. From pandas, save it again with to_json(orient="records"). Or are those numbers the ids?`,
        '{field}.{id}',
      );
    if (/\d/.test(key) || !value.values.every(isScalar))
      refuse(`its keys are ids at two depths, as ${inner} is within ${show(key)}.`, '{activity}.{id}');
    if (value.keys.some((id) => id === '0' || id.length > 2))
      refuse(`its ids, such as ${inner}, are within the name of a value, ${show(key)}.`, '{field}.{id}');
  }
  const holdsSubjects = (member: Json): boolean =>
    member instanceof JsonObject &&
    areIds(member.keys) &&
    member.keys.some((id) => LONG_ID.test(id)) &&
    !member.values.every(isScalar);
  const name =
    !value.values.every(isScalar) && isIdKey(key) ? value.keys[value.values.findIndex(holdsSubjects)] : undefined;
  if (name !== undefined)
    refuse(`its keys are ids at two depths, as those in ${show(`${key}.${name}`)} are.`, `{activity}.${name}.{id}`);
}
