import type { GroupDefinition, RecordDefinition, Schema } from '@statbook/core';
import { type Described, entriesOf, type Named } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';

/** One thing that a change of schema does. */
export interface SchemaChange {
  readonly kind: 'add' | 'remove' | 'rename' | 'change' | 'reorder' | 'prune';
  /** From the record type down, such as `player.stats.xp`. Empty for the schema as a whole. */
  readonly path: string;
  readonly text: string;
  /** Whether stored values are erased. */
  readonly destroys: boolean;
}

interface Part {
  readonly noun: string;
  readonly name: string;
  readonly was: readonly string[];
  readonly options: ReadonlyMap<string, unknown>;
  readonly parts: readonly Part[];
}

function partOf(noun: string, name: string, { was = [], ...options }: Described, parts: readonly Part[] = []): Part {
  // A list of names is described by its parts, but "open" is an option.
  const isOption = ([key, value]: [string, unknown]): boolean =>
    value === 'open' || !['counters', 'flags', 'activities', 'properties', 'records'].includes(key);
  return { noun, name, was, options: new Map(Object.entries(options).filter(isOption)), parts };
}

function groupPart(name: string, group: GroupDefinition): Part {
  const partsOf = (noun: string, named: Named<Described> | 'open'): Part[] =>
    named === 'open' ? [] : entriesOf(named).map(([inner, options]) => partOf(noun, inner, options));
  if ('counters' in group) return partOf('counters', name, group, partsOf('counter', group.counters));
  if ('flags' in group) return partOf('flags', name, group, partsOf('flag', group.flags));
  return partOf('matrix', name, group, [
    ...partsOf('activity', group.activities),
    ...partsOf('property', group.properties),
  ]);
}

function schemaPart(schema: Schema): Part {
  const groupsOf = (groups: RecordDefinition): Part[] =>
    Object.entries(groups).map(([name, group]) => groupPart(name, group));
  const types = Object.entries(schema.records).map(([type, groups]) =>
    partOf('record type', type, {}, groupsOf(groups)),
  );
  return partOf('schema', '', schema as Described, types);
}

const change = (kind: SchemaChange['kind'], path: string, text: string): SchemaChange => ({
  kind,
  path,
  text,
  destroys: false,
});

/** The options of values that are dropped with their name. */
const DERIVED = ['ratio', 'streak', 'levels'];

const CONSEQUENCES: Readonly<Record<string, string>> = {
  unlock: ' Subjects that have already earned it get the flag.',
  ranked: ' Existing values are indexed.',
  periods: ' A new period starts empty.',
  keep: ' Older periods are dropped for good.',
  streak: ' It is counted from the periods that are kept.',
  levels: ' Every level is worked out.',
};

function* optionChanges(before: Part, after: Part, path: string): Generator<SchemaChange> {
  const subject = path === '' ? 'the schema' : path;
  for (const option of new Set([...before.options.keys(), ...after.options.keys()])) {
    const [old, now] = [before, after].map(({ options }) => JSON.stringify(options.get(option)) as string | undefined);
    if (old === now) continue;
    const consequence = now === undefined || now === 'false' ? '' : (CONSEQUENCES[option] ?? '');
    const from = old === undefined ? '' : ` (it was ${old})`;
    const text =
      now === undefined ? `Take "${option}" off ${subject}${from}.` : `Set "${option}" of ${subject} to ${now}${from}.`;
    yield change('change', path, text + consequence);
  }
}

function* changesWithin(before: Part, after: Part, path: string): Generator<SchemaChange> {
  yield* optionChanges(before, after, path);
  const pathOf = ({ name }: Part): string => (path === '' ? name : `${path}.${name}`);
  const keysOf = ({ noun, name, was }: Part): string[] => [name, ...was].map((known) => `${noun}:${known}`);
  const named = new Set(after.parts.flatMap(keysOf));
  const known = new Map<string, Part>();
  for (const part of before.parts) {
    const [own = '', ...former] = keysOf(part);
    for (const key of named.has(own) ? [own] : [own, ...former]) known.set(key, part);
  }

  const kept = new Set<Part>();
  for (const part of after.parts) {
    const old = keysOf(part)
      .map((key) => known.get(key))
      .find((found) => found !== undefined);
    if (old === undefined) {
      yield change(
        'add',
        pathOf(part),
        `Add the ${part.noun} ${pathOf(part)}.${['unlock', 'streak'].map((option) => (part.options.has(option) ? CONSEQUENCES[option] : '')).join('')}`,
      );
      continue;
    }
    kept.add(old);
    if (old.name !== part.name)
      yield change(
        'rename',
        pathOf(part),
        `Rename the ${part.noun} ${pathOf(old)} to ${show(part.name)}. Its values carry over.`,
      );
    yield* changesWithin(old, part, pathOf(part));
  }
  for (const part of before.parts.filter((old) => !kept.has(old)))
    yield change(
      'remove',
      pathOf(part),
      `Remove the ${part.noun} ${pathOf(part)}.${DERIVED.some((option) => part.options.has(option)) ? '' : ' Its values stay in the book until they are pruned.'}`,
    );
  const order = [...kept];
  if (before.parts.filter((old) => kept.has(old)).some((old, index) => old !== order[index]))
    yield change('reorder', path, `Reorder the names in ${path === '' ? 'the schema' : path}.`);
}

/** The difference between two schemas, in plain words. */
export function describeChanges(before: Schema, after: Schema): SchemaChange[] {
  return [...changesWithin(schemaPart(before), schemaPart(after), '')];
}
