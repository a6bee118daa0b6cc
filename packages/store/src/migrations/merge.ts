import {
  type CounterOptions,
  type FlagsDefinition,
  type GroupDefinition,
  type RecordDefinition,
  type Schema,
  StatbookError,
} from '@statbook/core';
import { type Described, entriesOf, type Named, toNamed } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';

type Entry<Options> = readonly [name: string, options: Options];
/** @param isOlder True where the program knows the thing only by a former name. */
type Combine<Options> = (stored: Options, incoming: Options, isOlder: boolean, name: string) => Options;

const namesOf = ([name, { was = [] }]: Entry<Described>): string[] => [name, ...was];

const takeNewer = <Options>(stored: Options, incoming: Options, isOlder: boolean): Options =>
  isOlder ? stored : incoming;

/** A former name stands for one thing only, and for none once something has it as its name. */
function settleFormerNames<Options extends Described>(entries: Entry<Options>[]): Entry<Options>[] {
  const taken = new Set(entries.map(([name]) => name));
  return entries.map(([name, options]) => {
    const { was: claimed = [], ...rest } = options;
    const was = claimed.filter((former) => !taken.has(former) && taken.add(former));
    return [name, (was.length === 0 ? rest : { ...options, was }) as Options];
  });
}

function mergeEntries<Options extends Described>(
  stored: readonly Entry<Options>[],
  incoming: readonly Entry<Options>[],
  combine: Combine<Options>,
): Entry<Options>[] {
  const byName = new Map(stored.map((entry) => [entry[0], entry]));
  const byFormerName = new Map(stored.flatMap((entry) => (entry[1].was ?? []).map((was) => [was, entry] as const)));
  const claimed = new Set(incoming.flatMap(namesOf));

  const successors = new Map<string, Entry<Options>>();
  const merged = incoming.map((entry): Entry<Options> => {
    const [name, options] = entry;
    const sources = namesOf(entry)
      .map((known) => byName.get(known))
      .filter((source) => source !== undefined);
    const [first] = sources;
    if (first !== undefined) {
      const was = [...(options.was ?? []), ...sources.flatMap(([, source]) => source.was ?? [])];
      const successor = [name, { ...combine(first[1], options, false, name), ...(was.length > 0 && { was }) }] as const;
      for (const [source] of sources) successors.set(source, successor);
      return successor;
    }
    const renamed = namesOf(entry)
      .map((known) => byFormerName.get(known))
      .find((found) => found && !claimed.has(found[0]));
    if (renamed === undefined) return entry;
    const kept = [renamed[0], combine(renamed[1], options, true, name)] as const;
    claimed.add(renamed[0]);
    successors.set(renamed[0], kept);
    return kept;
  });

  // A program that knows every name decides their order. Any other adds its own at the end.
  if (successors.size === stored.length) return settleFormerNames(merged);
  return settleFormerNames([...new Set([...stored.map((entry) => successors.get(entry[0]) ?? entry), ...merged])]);
}

function mergeNamed<Options extends Described>(
  stored: Named<Options>,
  incoming: Named<Options>,
  combine: Combine<Options> = takeNewer,
): Named<Options> {
  const entries = (named: Named<Options>): Entry<Options>[] => entriesOf(named) as Entry<Options>[];
  return toNamed(mergeEntries(entries(stored), entries(incoming), combine));
}

function mergeMembers<Options extends Described>(
  stored: Named<Options> | 'open',
  incoming: Named<Options> | 'open',
): Named<Options> | 'open' {
  return stored === 'open' || incoming === 'open' ? 'open' : mergeNamed(stored, incoming);
}

/** A period is a name too: one that the program does not declare stays, with its `keep`. */
function combineCounters(stored: CounterOptions, incoming: CounterOptions, isOlder: boolean): CounterOptions {
  const others = (stored.periods ?? []).filter((unit) => !incoming.periods?.includes(unit));
  if (isOlder || others.length === 0) return takeNewer(stored, incoming, isOlder);
  const keptOfOthers = Object.entries(stored.keep ?? {}).filter(([unit]) => others.some((other) => other === unit));
  const keep = { ...Object.fromEntries(keptOfOthers), ...incoming.keep };
  const periods = [...new Set([...(stored.periods ?? []), ...(incoming.periods ?? [])])];
  return { ...incoming, periods, ...(Object.keys(keep).length > 0 && { keep }) };
}

function combineFlagLists(stored: FlagsDefinition, incoming: FlagsDefinition): Partial<FlagsDefinition> {
  // An older program's exclusive group lacks the flags that were added since, and they stay in it.
  const namesIn = ({ flags }: FlagsDefinition): string[][] => (flags === 'open' ? [] : entriesOf(flags).map(namesOf));
  const given = new Set(namesIn(incoming).flat());
  const known = namesIn(stored).filter((names) => names.some((name) => given.has(name)));
  const declared = new Set([...given, ...known.flat()]);
  const combine = (
    before: FlagsDefinition['presets'] = {},
    now: FlagsDefinition['presets'] = {},
  ): NonNullable<FlagsDefinition['presets']> => {
    const lists = new Map(Object.entries(before));
    for (const [name, flags] of Object.entries(now)) {
      const unknown = incoming.flags === 'open' ? [] : (lists.get(name) ?? []).filter((flag) => !declared.has(flag));
      lists.set(name, [...flags, ...unknown]);
    }
    return Object.fromEntries(lists);
  };
  return {
    ...((stored.presets ?? incoming.presets) && { presets: combine(stored.presets, incoming.presets) }),
    ...((stored.exclusive ?? incoming.exclusive) && { exclusive: combine(stored.exclusive, incoming.exclusive) }),
  };
}

/** Open flags stay open, and so have nowhere to keep an unlock. */
function checkNoUnlocks({ flags }: FlagsDefinition, group: string): void {
  const [flag] = (flags === 'open' ? undefined : entriesOf(flags).find(([, { unlock }]) => unlock)) ?? [];
  if (flag === undefined) return;
  const message = `The book has the flags of ${show(group)} as "open", so ${show(flag)} can have no unlock. To declare them, use "statbook schema apply".`;
  throw new StatbookError('SCHEMA_CONFLICT', message, { path: `${group}.${flag}` });
}

const combineGroups: Combine<GroupDefinition> = (stored, incoming, isOlder, name) => {
  const options: Described = takeNewer(stored, incoming, isOlder);
  if ('counters' in stored && 'counters' in incoming)
    return { ...options, counters: mergeNamed(stored.counters, incoming.counters, combineCounters) };
  if ('flags' in stored && 'flags' in incoming) {
    if (stored.flags === 'open') checkNoUnlocks(incoming, name);
    return { ...options, flags: mergeMembers(stored.flags, incoming.flags), ...combineFlagLists(stored, incoming) };
  }
  if ('properties' in stored && 'properties' in incoming) {
    const properties = mergeNamed(stored.properties, incoming.properties, combineCounters);
    return { ...options, activities: mergeMembers(stored.activities, incoming.activities), properties };
  }
  const message = `The book has ${show(name)} as another kind of group. Give the new group another name, or use "statbook schema apply".`;
  throw new StatbookError('SCHEMA_CONFLICT', message, { path: name });
};

function mergeRecords(stored: RecordDefinition, incoming: RecordDefinition): RecordDefinition {
  return Object.fromEntries(mergeEntries(Object.entries(stored), Object.entries(incoming), combineGroups));
}

/** The schema of a book after a program has opened it: every name of both, under the program's options. */
export function mergeSchemas(stored: Schema, incoming: Schema): Schema {
  if ((incoming.version ?? 0) < (stored.version ?? 0)) return stored;
  const records = new Map(Object.entries(stored.records));
  for (const [type, groups] of Object.entries(incoming.records))
    records.set(type, mergeRecords(records.get(type) ?? {}, groups));
  const { version, timeZone } = { ...stored, ...incoming };
  return {
    ...(version !== undefined && { version }),
    ...(timeZone !== undefined && { timeZone }),
    records: Object.fromEntries(records),
  };
}
