import { canonicalZone } from '../periods/calendar.js';
import type { CounterOptions, GroupDefinition, Named, RecordDefinition, Schema } from '../types/schema.js';
import { checkLimit, LIMITS } from '../validation/limits.js';
import { show, suggest } from '../validation/messages.js';
import { accept, collectOptions, isObject, type Options, type OptionSchemas } from '../validation/options.js';
import { nameFault, RESERVED } from '../validation/text.js';
import type { Faults } from './faults.js';
import { entriesOf, toNamed } from './named.js';
import {
  counterSchema,
  countersSchema,
  describedSchema,
  flagOptionsSchema,
  flagSetSchema,
  levelsSchema,
  matrixSchema,
  rootSchema,
  streakSchema,
} from './option-schemas.js';

type NameKind = keyof typeof RESERVED;

const GROUP_KEYS = ['counters', 'flags', 'activities', 'properties'];

function isName(name: unknown, kind: NameKind, report: (fault: string) => void): name is string {
  const fault = nameFault(name, RESERVED[kind]);
  if (fault !== undefined) report(`the ${kind} name ${show(name)} ${fault}.`);
  return fault === undefined;
}

/** Reports each name, present or former, that is claimed twice. */
function checkDistinct(
  entries: (readonly [string, { was?: readonly string[] }])[],
  kind: NameKind,
  report: (fault: string) => void,
): void {
  const seen = new Set<string>();
  for (const [name, { was = [] }] of entries) {
    for (const claimed of [name, ...was.filter((former) => isName(former, kind, report))]) {
      if (seen.has(claimed)) report(`the ${kind} name ${show(claimed)} is used twice, as a name or in "was".`);
      seen.add(claimed);
    }
  }
}

function readNamed<S extends OptionSchemas>(
  input: unknown,
  kind: NameKind,
  schemas: S,
  place: string,
  faults: Faults,
): Named<Options<S>> {
  const report = faults.at(place);
  const given = Array.isArray(input)
    ? Array.from(input, (name: unknown) => [name, {}] as const)
    : Object.entries(input ?? {});
  checkLimit(given.length, LIMITS.fieldsPerType, 'fields in a record type');
  const entries = given.flatMap(([name, options]) =>
    isName(name, kind, report)
      ? [[name, collectOptions(schemas, options, faults.at(`${place}.${name}`))] as const]
      : [],
  );
  checkDistinct(entries, kind, report);
  return toNamed(entries);
}

/** A copy of an option that has options of its own. Undefined if one that it needs is missing or wrong. */
function readNested<T extends object>(
  schemas: OptionSchemas,
  given: T,
  needed: readonly string[],
  report: (fault: string) => void,
): T | undefined {
  const options = collectOptions(schemas, given, report);
  for (const name of needed) if (Reflect.get(given, name) === undefined) report(`${show(name)} is missing.`);
  return needed.every((name) => name in options) ? (options as T) : undefined;
}

function readCounters(input: unknown, kind: NameKind, place: string, faults: Faults): Named<CounterOptions> {
  const entries = entriesOf(readNamed(input, kind, counterSchema, place, faults)).map(([name, options]) => {
    const at = (option: string): ((fault: string) => void) => faults.at(`${place}.${name}.${option}`);
    const { streak: givenStreak, levels: givenLevels, ...others } = options;
    const streak = givenStreak && readNested(streakSchema, givenStreak, ['of', 'every'], at('streak'));
    const levels = givenLevels && readNested(levelsSchema, givenLevels, ['of', 'thresholds'], at('levels'));
    return [name, { ...(streak && { streak }), ...(levels && { levels }), ...others }] as const;
  });
  return toNamed(entries);
}

function readFlagLists(
  lists: Readonly<Record<string, unknown>>,
  report: (fault: string) => void,
): Record<string, string[]> {
  const entries = Object.entries(lists).flatMap(([name, list]) => {
    const names = accept.strings.safeParse(list).data ?? [];
    if (names.length === 0) report(`${show(name)} takes a list of at least one flag, got ${show(list)}.`);
    return isName(name, 'flag', report) ? [[name, names.filter((flag) => isName(flag, 'flag', report))] as const] : [];
  });
  return Object.fromEntries(entries);
}

/** A copy of a group's definition with only its well-formed parts; the rest are noted as faults. */
export function readGroup(input: unknown, place: string, faults: Faults): GroupDefinition {
  const report = faults.at(place);
  const has = (key: string): boolean => isObject(input) && input[key] !== undefined;
  if (has('counters')) {
    const group = collectOptions(countersSchema, input, report);
    return { ...group, counters: readCounters(group.counters, 'counter', place, faults) };
  }
  if (has('flags')) {
    const { presets, exclusive, ...group } = collectOptions(flagSetSchema, input, report);
    return {
      ...group,
      flags: group.flags === 'open' ? 'open' : readNamed(group.flags, 'flag', flagOptionsSchema, place, faults),
      ...(presets && { presets: readFlagLists(presets, faults.at(`${place}.presets`)) }),
      ...(exclusive && { exclusive: readFlagLists(exclusive, faults.at(`${place}.exclusive`)) }),
    };
  }
  if (has('activities') || has('properties')) {
    const group = collectOptions(matrixSchema, input, report);
    if (!has('activities') || !has('properties')) report('a matrix needs both "activities" and "properties".');
    return {
      ...group,
      activities:
        group.activities === 'open' ? 'open' : readNamed(group.activities, 'activity', describedSchema, place, faults),
      properties: readCounters(group.properties, 'property', place, faults),
    };
  }
  const [key] = isObject(input) ? Object.keys(input) : [];
  const got = key === undefined ? `${show(input)}.` : `${show(key)}. ${suggest(key, GROUP_KEYS)}`;
  report(`a group holds "counters", "flags", or "activities" and "properties", got ${got}`);
  return { counters: [] };
}

function readRecord(input: unknown, type: string, faults: Faults): RecordDefinition {
  const report = faults.at(type);
  if (!isObject(input)) report(`wanted an object of groups, got ${show(input)}.`);
  const groups = Object.entries(isObject(input) ? input : {})
    .filter(([name]) => isName(name, 'group', report))
    .map(([name, group]) => [name, readGroup(group, `${type}.${name}`, faults)] as const);
  checkDistinct(groups, 'group', report);
  return Object.fromEntries(groups);
}

/** A copy of a schema with only its well-formed parts; the rest are noted as faults. */
export function readSchema(input: unknown, faults: Faults): Schema {
  const report = faults.at('schema');
  const { version, timeZone, records = {} } = collectOptions(rootSchema, input, report);
  if (isObject(input) && input['records'] === undefined)
    report('"records" is missing. It holds the record types, such as "player".');
  const isZoneKnown = timeZone !== undefined && canonicalZone(timeZone) !== undefined;
  if (timeZone !== undefined && !isZoneKnown)
    report(`"timeZone" takes an IANA zone such as "Europe/Rome", got ${show(timeZone)}.`);
  const types = Object.entries(records).filter(([type]) => isName(type, 'type', report));
  return {
    ...(version !== undefined && { version }),
    ...(isZoneKnown && { timeZone }),
    records: Object.fromEntries(types.map(([type, groups]) => [type, readRecord(groups, type, faults)])),
  };
}
