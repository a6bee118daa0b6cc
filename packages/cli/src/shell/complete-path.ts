import type { Field, Group, RecordType } from '@statbook/core/internal/model';

/** A path, and its forms for each period once an `@` has been typed. */
function leaves(path: string, field: Field, typed: string, end: string): string[] {
  return typed.startsWith(`${path}@`) ? field.periods.map((unit) => `${path}@${unit}${end}`) : [path + end];
}

function inGroup({ name, kind, fields, members, presets, exclusive }: Group, typed: string, end: string): string[] {
  const under = (start: string): string[] =>
    [...fields.declared].flatMap(([field, options]) => leaves(start + field, options, typed, end));
  const declared = [...(members?.declared.keys() ?? [])];
  if (kind === 'counters') return under(`${name}.`);
  if (kind === 'flags')
    return [...declared, ...presets.keys(), ...exclusive.keys()].map((flag) => `${name}.${flag}${end}`);

  // The activities of an open matrix are whatever has been typed.
  const open = members === undefined ? /^[^.]*\.(.+)\./.exec(typed)?.slice(1) : undefined;
  const starts = [...new Set([...declared, ...(open ?? []), '*'])].map((activity) => `${name}.${activity}.`);
  return starts.flatMap((start) => (typed.startsWith(start) ? under(start) : [start]));
}

/** The ways in which a path can go on, one segment at a time. A whole path is followed by `end`. */
export function completePath(recordType: RecordType, typed: string, end: string): string[] {
  return [...recordType.groups.declared.values()].flatMap((group) =>
    typed.startsWith(`${group.name}.`) ? inGroup(group, typed, end) : [`${group.name}.`],
  );
}
