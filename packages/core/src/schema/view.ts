import type { Group } from '../model/group.js';
import { Names } from '../model/names.js';
import { RecordType } from '../model/record-type.js';
import type { Model } from './compile-schema.js';

/** The stored things that a program declared, under its names and in its order. */
function narrow<T>(stored: Names<T>, declared: Names<T>): Names<T> {
  return new Names(
    [...declared.declared].flatMap(([name, own]) => {
      const was = declared.formerNamesOf(own);
      const value = [name, ...was].map((known) => stored.find(known)).find((found) => found !== undefined);
      return value === undefined ? [] : [[name, value, was] as const];
    }),
  );
}

/** The declared names of a group that the book holds as open, each giving the member that it is stored as. */
function resolve(declared: Names<string>, { formerMembers }: Group): Names<string> {
  return new Names(
    Array.from(declared.declared, ([name, own]) => [
      name,
      formerMembers.get(name) ?? name,
      declared.formerNamesOf(own),
    ]),
  );
}

function viewMembers(stored: Group, { members: declared }: Group): Group['members'] {
  if (declared === undefined) return stored.members;
  return stored.members === undefined ? resolve(declared, stored) : narrow(stored.members, declared);
}

function viewGroup(stored: Group, declared: Group): Group {
  const known = (lists: Group['presets'], own: Group['presets']): Group['presets'] =>
    new Map([...lists].filter(([name]) => own.has(name)));
  return {
    kind: stored.kind,
    name: declared.name,
    fields: narrow(stored.fields, declared.fields),
    members: viewMembers(stored, declared),
    formerMembers: stored.formerMembers,
    presets: known(stored.presets, declared.presets),
    exclusive: known(stored.exclusive, declared.exclusive),
  };
}

function viewType(stored: RecordType, declared: RecordType): RecordType {
  const groups = [...narrow(stored.groups, declared.groups).declared].flatMap(([name, group]) => {
    const own = declared.groups.find(name);
    return own?.kind === group.kind ? [[name, viewGroup(group, own), declared.groups.formerNamesOf(own)] as const] : [];
  });
  return new RecordType(stored.name, new Names(groups), stored.calendar, stored.shortestUnit);
}

/**
 * A book's model as one program sees it: only the names that it declared, but the book's own fields,
 * so that the stored rules apply, with the unlocks and exclusive groups that the program has never heard of.
 */
export function viewOf(stored: Model, declared: Model): Model {
  const types = [...declared.types].flatMap(([name, own]) => {
    const type = stored.types.get(name);
    return type === undefined ? [] : [[name, viewType(type, own)] as const];
  });
  return { ...stored, types: new Map(types) };
}
