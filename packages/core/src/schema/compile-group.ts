import { SOLE_MEMBER } from '../model/cell.js';
import { Field } from '../model/field.js';
import type { Group } from '../model/group.js';
import { Names } from '../model/names.js';
import type { CounterOptions, Described, FlagsDefinition, GroupDefinition, Named } from '../types/schema.js';
import { show, suggest } from '../validation/messages.js';
import { checkOptions } from './check-options.js';
import type { Faults } from './faults.js';
import { linkDerived } from './link-derived.js';
import { entriesOf } from './named.js';

const NONE: ReadonlyMap<string, never> = new Map<string, never>();

function compileMembers(named: Named<Described> | 'open'): Names<string> | undefined {
  return named === 'open' ? undefined : new Names(entriesOf(named).map(([name, { was }]) => [name, name, was]));
}

function compileNumbers(
  kind: 'counters' | 'matrix',
  group: string,
  named: Named<CounterOptions>,
  members: Names<string> | undefined,
  place: string,
  faults: Faults,
): Group {
  const memberSet = members && new Set(members.declared.keys());
  const fieldKind = kind === 'counters' ? 'counter' : 'property';
  const fields = new Names(
    entriesOf(named).map(([name, options]) => [
      name,
      new Field(fieldKind, group, name, options, memberSet),
      options.was,
    ]),
  );
  for (const [name, field] of fields.declared) checkOptions(field, `${place}.${name}`, faults);
  linkDerived(fields, place, faults);
  return { kind, name: group, fields, members, formerMembers: NONE, presets: NONE, exclusive: NONE };
}

function compileFlagLists(
  lists: FlagsDefinition['presets'] = {},
  { members, formerMembers }: Pick<Group, 'members' | 'formerMembers'>,
  report: (fault: string) => void,
): Map<string, string[]> {
  const find = (list: string, flag: string): string[] => {
    const member = members === undefined ? (formerMembers.get(flag) ?? flag) : members.find(flag);
    if (member !== undefined) return [member];
    report(`${show(list)} names ${show(flag)}, which is not a flag. ${suggest(flag, members?.declared.keys() ?? [])}`);
    return [];
  };
  return new Map(
    Object.entries(lists).map(([name, list]) => {
      if (members?.find(name) !== undefined) report(`${show(name)} is already the name of a flag.`);
      return [name, [...new Set(list.flatMap((flag) => find(name, flag)))]];
    }),
  );
}

function compileFlags(
  group: string,
  definition: FlagsDefinition,
  formerMembers: Group['formerMembers'],
  place: string,
  faults: Faults,
): Group {
  const members = compileMembers(definition.flags);
  const presets = compileFlagLists(definition.presets, { members, formerMembers }, faults.at(`${place}.presets`));
  const exclusive = compileFlagLists(definition.exclusive, { members, formerMembers }, faults.at(`${place}.exclusive`));
  const options: CounterOptions = { type: 'flag', ranked: true, history: definition.history ?? false };
  const field = new Field('flags', group, '', options, members && new Set(members.declared.keys()));

  const groupsOfFlag = new Map<string, string[][]>();
  for (const [name, siblings] of exclusive) {
    if (presets.has(name)) faults.at(place)(`${show(name)} names both a preset and an exclusive group.`);
    for (const flag of siblings) groupsOfFlag.set(flag, [...(groupsOfFlag.get(flag) ?? []), siblings]);
    for (const [preset, flags] of presets) {
      if (flags.filter((flag) => groupsOfFlag.get(flag)?.includes(siblings)).length < 2) continue;
      faults.at(`${place}.presets`)(`${show(preset)} sets two flags of the exclusive group ${show(name)}.`);
    }
  }
  field.exclusive = groupsOfFlag;
  if (definition.flags !== 'open') {
    field.membersWithHistory = new Set(
      entriesOf(definition.flags)
        .filter(([, { history }]) => history)
        .map(([name]) => name),
    );
  }
  return { kind: 'flags', name: group, fields: new Names([['', field]]), members, formerMembers, presets, exclusive };
}

/** Turns a well-formed definition into fields. Unlocks need the whole record type, and are linked later. */
export function compileGroup(
  name: string,
  definition: GroupDefinition,
  place: string,
  faults: Faults,
  formerMembers: Group['formerMembers'] = NONE,
): Group {
  if ('flags' in definition) return compileFlags(name, definition, formerMembers, place, faults);
  if ('counters' in definition)
    return compileNumbers('counters', name, definition.counters, compileMembers([SOLE_MEMBER]), place, faults);
  const members = compileMembers(definition.activities);
  return { ...compileNumbers('matrix', name, definition.properties, members, place, faults), formerMembers };
}
