import type { Field, Group, RecordType } from '@statbook/core/internal/model';

/** What can follow an `@`: each period, or after a count, each window of that many. */
function periodsOf({ periods }: Field, typed: string): readonly string[] {
  const [count] = /^\d+/.exec(typed) ?? [];
  return count === undefined ? periods : periods.map((unit) => `${count}${unit}s`);
}

/** A path, its periods once an `@` has been typed, and of a time, `now` once an `=` has. */
function leaves(path: string, field: Field, typed: string, end: string): string[] {
  if (field.isTime && end === '=' && typed.startsWith(`${path}=`)) return [`${path}=now`];
  if (!typed.startsWith(`${path}@`)) return [path + end];
  return periodsOf(field, typed.slice(path.length + 1)).map((period) => `${path}@${period}${end}`);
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
