import { Names } from '../model/names.js';
import { RecordType } from '../model/record-type.js';
import { Calendar } from '../periods/calendar.js';
import type { RecordDefinition, Schema } from '../types/schema.js';
import { checkLimit, LIMITS } from '../validation/limits.js';
import { unknownName } from '../validation/messages.js';
import { compileGroup } from './compile-group.js';
import { Faults } from './faults.js';
import { linkUnlocks } from './link-unlocks.js';
import { readSchema } from './read-schema.js';

/** An open activity or flag that was renamed. An open group has no "was" to say so, so a book keeps these beside its schema. */
export type MemberRename = readonly [type: string, group: string, former: string, present: string];

/** A schema that has been checked and is ready to run. */
export interface Model {
  /** A clean copy of the definition. */
  readonly schema: Schema;
  readonly renames: readonly MemberRename[];
  readonly calendar: Calendar;
  readonly types: ReadonlyMap<string, RecordType>;
}

function compileType(
  name: string,
  definition: RecordDefinition,
  renames: readonly MemberRename[],
  calendar: Calendar,
  faults: Faults,
): RecordType {
  const formerMembers = (group: string): Map<string, string> =>
    new Map(
      renames.filter((at) => at[0] === name && at[1] === group).map(([, , former, present]) => [former, present]),
    );
  const groups = new Names(
    Object.entries(definition).map(([groupName, group]) => [
      groupName,
      compileGroup(groupName, group, `${name}.${groupName}`, faults, formerMembers(groupName)),
      group.was,
    ]),
  );
  let fieldCount = 0;
  for (const { fields, members } of groups.declared.values())
    fieldCount += fields.declared.size * (members?.declared.size ?? 1);
  checkLimit(fieldCount, LIMITS.fieldsPerType, 'fields in a record type');
  const type = new RecordType(name, groups, calendar);
  linkUnlocks(type, definition, faults);
  return type;
}

/** Checks a schema from anywhere. A bad one is `BAD_SCHEMA`, with every fault listed. */
export function compileSchema(input: unknown, renames: readonly MemberRename[] = []): Model {
  const faults = new Faults();
  const schema = readSchema(input, faults);
  const calendar = new Calendar(schema.timeZone);
  const types = new Map<string, RecordType>();
  for (const [name, groups] of Object.entries(schema.records))
    types.set(name, compileType(name, groups, renames, calendar, faults));
  faults.throwIfAny();
  return { schema, renames, calendar, types };
}

const models = new WeakMap<Schema, Model>();

/** As `compileSchema`, but once for each object, so that a thousand records share one model. */
export function modelOf(schema: Schema): Model {
  let model = models.get(schema);
  if (model === undefined) models.set(schema, (model = compileSchema(schema)));
  return model;
}

export function findType({ types }: Model, name: string): RecordType {
  const type = types.get(name);
  if (type === undefined) throw unknownName('record type', name, 'the schema', types.keys());
  return type;
}
