// Open activities and flags stay open in a book, even for a program that declares them. Its "was" is kept as renames.
import type { GroupDefinition, Schema } from '@statbook/core';
import type { Group, MemberRename, Model } from '@statbook/core/internal/model';

const isOpen = (group: GroupDefinition): boolean =>
  ('flags' in group && group.flags === 'open') || ('activities' in group && group.activities === 'open');

/** Takes in the former names of a group's declared members. `renames` gives the present name of each former one. */
function addFormerNames(renames: Map<string, string>, { members }: Group): void {
  if (members === undefined) return;
  for (const name of members.declared.keys()) {
    // A program that also knows what a name became means something new by it, or takes the name back.
    const became = renames.get(name);
    if (became !== undefined && members.find(became) !== undefined) renames.delete(name);
  }
  for (const name of members.declared.keys()) {
    const present = renames.get(name) ?? name;
    for (const former of members.formerNamesOf(name)) {
      if (former === present || renames.has(former)) continue;
      for (const [older, next] of renames) if (next === former) renames.set(older, present);
      renames.set(former, present);
    }
  }
}

/** The renames in the open groups of a book's next schema: those it has, and those that a program declares. */
export function renamesFor(next: Schema, stored: Model, declared?: Model): MemberRename[] {
  return Object.entries(next.records).flatMap(([type, groups]) =>
    Object.entries(groups).flatMap(([name, definition]) => {
      if (!isOpen(definition)) return [];
      const renames = new Map<string, string>();
      for (const model of [stored, declared]) {
        const known = model?.types.get(type)?.groups;
        const group = [name, ...(definition.was ?? [])].map((alias) => known?.find(alias)).find(Boolean);
        if (group === undefined) continue;
        group.formerMembers.forEach((present, former) => renames.set(former, present));
        addFormerNames(renames, group);
      }
      return Array.from(renames, ([former, present]): MemberRename => [type, name, former, present]);
    }),
  );
}
