import { type CounterOptions, type GroupDefinition, type RecordDefinition, StatbookError } from '@statbook/core';
import { entriesOf, type Named, toNamed } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import { optionName } from '../../options/option-names.js';
import type { ImportOptions } from '../../options/types.js';
import type { Mark } from '../../table/numbers.js';
import type { Choice } from './choose.js';

type Kind = 'counters' | 'flags' | 'properties';
type Entries = [name: string, options: CounterOptions][];

interface Place {
  readonly group: string;
  readonly kind: Kind;
  readonly name: string;
}

/** The three groups that inference makes, each with what comes before a name in its paths. */
const GROUPS = [
  { group: 'stats', kind: 'counters', prefix: 'stats.' },
  { group: 'flags', kind: 'flags', prefix: 'flags.' },
  { group: 'activities', kind: 'properties', prefix: 'activities.*.' },
] as const;

const usualGroup = (isFlag: boolean, hasActivity: boolean): (typeof GROUPS)[number] =>
  GROUPS[hasActivity ? 2 : isFlag ? 1 : 0];

/** The path to advise for a column, in the group that inference would give it. */
export function suggestPath(header: string, isFlag: boolean, hasActivity: boolean): string {
  return usualGroup(isFlag, hasActivity).prefix + header.replace(/[.@]/g, '_');
}

/** A header that is already a path of one of the three groups says where it goes. */
function placeOfHeader(header: string, isFlag: boolean, hasActivity: boolean): Place {
  const named = GROUPS.find(({ prefix, kind }) => header.startsWith(prefix) && (kind !== 'flags' || isFlag));
  if (named !== undefined) return { ...named, name: header.slice(named.prefix.length) };
  return { ...usualGroup(isFlag, hasActivity), name: header };
}

/** `map` may name any group, and makes it if it is new. */
function placeOfPath(path: string, isFlag: boolean, held: RecordDefinition): Place {
  const [group = '', ...rest] = path.split('.');
  const definition = Object.hasOwn(held, group) ? held[group] : undefined;
  if (rest[0] === '*' || (definition !== undefined && 'properties' in definition))
    return { group, kind: 'properties', name: rest.at(-1) ?? '' };
  const kind =
    definition === undefined
      ? (GROUPS.find((usual) => usual.group === group)?.kind ?? (isFlag ? 'flags' : 'counters'))
      : 'flags' in definition
        ? 'flags'
        : 'counters';
  return { group, kind, name: rest.join('.') };
}

function extend(held: GroupDefinition | undefined, kind: Kind, entries: Entries): GroupDefinition | undefined {
  const withNew = (named: Named<CounterOptions> = []): Named<CounterOptions> => {
    const declared = new Map(entriesOf(named));
    // The column of a ratio, streak or level goes unused, but must not declare it anew.
    return toNamed([...new Map([...declared, ...entries.filter(([name]) => !declared.has(name))])]);
  };
  if (kind === 'counters' && (held === undefined || 'counters' in held))
    return { ...held, counters: withNew(held?.counters) };
  if (kind === 'flags' && (held === undefined || ('flags' in held && held.flags !== 'open')))
    return { ...held, flags: withNew(held?.flags as Named<CounterOptions> | undefined) };
  if (kind === 'properties' && (held === undefined || 'properties' in held))
    return { activities: 'open', ...held, properties: withNew(held?.properties) };
  return undefined;
}

function optionsOf(
  { column, as, rule }: Choice,
  { kind }: Place,
  fileMark: Mark | undefined,
  { decimal }: ImportOptions,
): CounterOptions {
  if (kind === 'flags') return {};
  if (as === 'flag') return kind === 'properties' ? { type: 'flag' } : {};
  const { profile } = column;
  return {
    ...(rule !== undefined && rule !== 'sum' && { rule }),
    ...profile.optionsUnder(decimal ?? profile.mark ?? fileMark),
  };
}

/** What `held` declares, and a value for each other column that is chosen. */
export function declare(
  held: RecordDefinition,
  choices: readonly Choice[],
  hasActivity: boolean,
  options: ImportOptions,
): RecordDefinition {
  const fresh = choices.filter(({ as, column }) => as !== 'nothing' && !column.isDeclared);
  const [mark, otherMark] = new Set(fresh.flatMap(({ column }) => column.profile.mark ?? []));
  const groups = new Map(Object.entries(held));
  const added = new Map<string, { readonly kind: Kind; readonly entries: Entries }>(
    GROUPS.map(({ group, kind }) => [group, { kind, entries: [] }]),
  );
  for (const choice of fresh) {
    const { header, path } = choice.column;
    const isFlag = choice.as === 'flag';
    if (choice.as === 'names' && path !== undefined && !groups.has(path)) groups.set(path, { flags: 'open' });
    if (path !== undefined && !path.includes('.')) continue;
    const place = path === undefined ? placeOfHeader(header, isFlag, hasActivity) : placeOfPath(path, isFlag, held);
    const name =
      path === undefined
        ? place.name.replace(place.kind === 'properties' ? /[.@]/g : /@/g, '_')
        : place.name.replace(/@.*/, '');
    const chosen = optionsOf(choice, place, otherMark === undefined ? mark : undefined, options);
    const group = added.get(place.group) ?? { kind: place.kind, entries: [] };
    group.entries.push([name, name === place.name || path !== undefined ? chosen : { ...chosen, label: header }]);
    added.set(place.group, group);
  }
  for (const [group, { kind, entries }] of [...added].filter(([, { entries }]) => entries.length > 0)) {
    const extended = extend(groups.get(group), kind, entries);
    if (extended === undefined)
      throw new StatbookError(
        'SCHEMA_CONFLICT',
        `${optionName(options, 'infer')} would add to the group ${show(group)}, which the book has as another kind. Declare the columns in the schema instead.`,
      );
    groups.set(group, extended);
  }
  return Object.fromEntries(groups);
}
