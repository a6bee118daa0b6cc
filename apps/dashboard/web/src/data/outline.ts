import type { Group } from '@statbook/core/internal/model';
import type { GroupTotals } from '@statbook/store/internal';
import { countOf } from '../model/format.js';
import type { Answer } from './queries.js';

/** The totals, or while they are being worked out, the declared names with no totals at all. */
export function totalsOrOutline(group: Group, { data, isPending }: Answer<GroupTotals>): GroupTotals | undefined {
  if (!isPending || group.members === undefined) return data;
  const members = Array.from(group.members.declared.keys(), (name) => ({ name, totals: [] }));
  return { members, overall: [], isCut: false };
}

export function countMembers({ members, isCut }: GroupTotals, noun: string, plural?: string): string {
  const count = countOf(members.length, noun, plural);
  return isCut ? `the ${count} in widest use` : count;
}
