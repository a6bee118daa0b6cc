import { sql } from 'kysely';
import { type Field, type Group, SOLE_MEMBER } from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import { holdsValues } from '../catalog/cell-role.js';
import { retiredMembers, retiredPeriods } from '../catalog/retired.js';
import { scoreSign } from '../catalog/stored-type.js';
import type { FieldRow } from '../db/tables.js';
import type { DeclaredField } from './definitions.js';
import type { FieldCells } from './field-cells.js';
import { aliasesOf, conflict, storageOf } from './field-rows.js';

/** A stored field on its way into a new schema. */
export interface FieldMove {
  readonly place: string;
  readonly row: FieldRow;
  readonly cells: FieldCells;
  /** Undefined where the field had been removed from the schema. */
  readonly before: DeclaredField | undefined;
  readonly field: Field;
  readonly group: Group;
}

export interface MovedField {
  readonly row: FieldRow;
  /** Whether its roll-ups, or the derived value that it is, must be worked out again. */
  readonly needsRepair: boolean;
}

const NEW_NAME = 'Declare it under a new name, or remove it with "statbook schema apply --prune" first.';
const KINDS = { counter: 'a counter', property: 'a matrix property', flags: 'a flag set' };
const HOLDS = {
  exact: 'an exact number',
  float: 'a float',
  flag: 'a flag',
  ratio: 'a ratio',
  time: 'a time',
  level: 'a level',
  streak: 'a streak',
  cooldown: 'a cooldown',
};

/** Why stored values would mean something else, if they would. */
function reinterpretation({ row, field }: FieldMove): string | undefined {
  const { kind, holds, rule, scale } = storageOf(field);
  if (kind !== row.kind) return `it is ${KINDS[row.kind]}, not ${KINDS[kind]}`;
  if (holds !== row.holds) return `it is ${HOLDS[row.holds]}, not ${HOLDS[holds]}`;
  if (rule !== row.rule) return `its rule is ${show(row.rule)}, not ${show(rule)}`;
  return scale < row.scale ? `it has ${Math.log10(row.scale)} decimals, not ${Math.log10(scale)}` : undefined;
}

async function convertValues(move: FieldMove): Promise<void> {
  const { place, row, cells, field } = move;
  const fault = reinterpretation(move);
  if (fault !== undefined) {
    if (!holdsValues(row)) return cells.erase();
    const holder = await cells.findOne();
    if (holder === undefined) return;
    throw conflict(place, `${fault}, and ${show(holder.subject)} has a value`, NEW_NAME);
  }
  const { scale, ranked } = storageOf(field);
  const factor = scale / row.scale;
  const tooLarge =
    factor > 1 && (await cells.findOne({}, sql`abs(value) > ${Math.floor(Number.MAX_SAFE_INTEGER / factor)}`));
  if (tooLarge)
    throw conflict(place, `${show(tooLarge.subject)} has a value too large for so many decimals`, 'Use fewer.');
  if (factor > 1 || ranked !== row.ranked) await cells.rewrite(factor, ranked ? scoreSign(field.rule) : undefined);
}

/** Renames the activities or flags, and gives those that the new schema leaves out, and whether any came or went. */
async function moveMembers({
  place,
  row,
  cells,
  before,
  group,
}: FieldMove): Promise<{ retired: string[]; hasShifted: boolean }> {
  const { members } = group;
  const declaredBefore = before?.field.members;
  const renamedBefore = before?.group.formerMembers;
  if (members === undefined) {
    // Earlier renames are made again too, since a release that knows none may have written to a former name.
    const { formerMembers } = group;
    const hasFormer = formerMembers.size > 0 && (await cells.findOne({ members: [...formerMembers.keys()] }));
    for (const [former, present] of formerMembers) await cells.renameMember(former, present);
    return { retired: [], hasShifted: before === undefined || row.retired_members !== '[]' || Boolean(hasFormer) };
  }

  const counted = new Set(declaredBefore ?? (await cells.writtenMembers()));
  const held = new Set([...counted, ...retiredMembers(row)]);
  let hasShifted = before === undefined;
  for (const name of members.declared.keys()) {
    const aliases = aliasesOf(name, before?.group.members, members);
    // As with declared names, going back to an open name's former one takes the values back with it.
    const renamed = aliases.flatMap((alias) => renamedBefore?.get(alias) ?? []).filter((to) => !members.find(to));
    const known = [...aliases, ...renamed].filter((alias) => held.delete(alias));
    const sources: string[] = [];
    for (const alias of known)
      if (known.length === 1 || (await cells.findOne({ members: [alias] }))) sources.push(alias);
    if (sources.length > 1)
      throw conflict(place, `both ${sources.map(show).join(' and ')} have values`, 'Take one of them out of "was".');
    for (const source of sources) if (source !== name) await cells.renameMember(source, name);
    hasShifted ||= sources.some((source) => !counted.has(source));
  }
  held.delete(SOLE_MEMBER);
  return { retired: [...held], hasShifted: hasShifted || [...held].some((name) => counted.has(name)) };
}

async function checkBounds({ place, cells, before, field }: FieldMove, hasShifted: boolean): Promise<void> {
  const { min = -Infinity, max = Infinity } = field.options;
  const old = hasShifted ? undefined : before?.field.options;
  if (min <= (old?.min ?? -Infinity) && max >= (old?.max ?? Infinity)) return;
  const holder = await cells.findOutside({ members: field.members && [...field.members] }, field.min, field.max);
  if (holder === undefined) return;
  const fault = `${show(holder.subject)} has ${holder.value / field.scale}, which is outside the new bounds`;
  throw conflict(place, fault, 'Widen them, or change such values first.');
}

async function checkExclusive({ place, cells, before, group }: FieldMove, hasShifted: boolean): Promise<void> {
  for (const [name, flags] of group.exclusive) {
    const old = new Set(hasShifted ? [] : before?.group.exclusive.get(name));
    const holder = flags.every((flag) => old.has(flag)) ? undefined : await cells.findWithSeveral(flags);
    if (holder !== undefined)
      throw conflict(
        place,
        `${show(holder)} has several flags of the exclusive group ${show(name)}`,
        'Clear all but one first.',
      );
  }
}

/** All that a derived field's stored values depend on, besides the values that it follows from. */
function signatureOf({ options, periods, keep, sources }: Field): unknown[] {
  const { decimals, initial, whenZero, streak, levels } = options;
  return [
    decimals,
    periods,
    keep,
    initial,
    whenZero,
    streak,
    levels,
    sources.map((source) => [source.name, signatureOf(source)]),
  ];
}

/** Makes a field's stored values fit its new options, or refuses with `SCHEMA_CONFLICT`. */
export async function migrateField(move: FieldMove): Promise<MovedField> {
  const { row, before, field } = move;
  await convertValues(move);
  const { retired, hasShifted } = await moveMembers(move);
  await checkBounds(move, hasShifted);
  await checkExclusive(move, hasShifted);
  // The periods of a streak are those of its runs, and none of them is ever retired.
  const periods = new Set(field.streak ? [] : [...retiredPeriods(row), ...(before?.field.periods ?? [])]);
  // A cooldown is soon over, so that of an activity that has left is not kept for its return.
  const isCooldown = field.cooldownOf !== undefined;
  if (isCooldown && retired.length > 0) await move.cells.erase({ members: retired });
  const isRedefined =
    field.isDerived && (!before || JSON.stringify(signatureOf(before.field)) !== JSON.stringify(signatureOf(field)));
  return {
    row: {
      ...row,
      ...storageOf(field),
      group_name: field.group,
      name: field.name,
      active: 1,
      retired_members: JSON.stringify(isCooldown ? [] : retired),
      retired_periods: JSON.stringify([...periods].filter((unit) => !field.periods.includes(unit))),
    },
    needsRepair: isRedefined || (hasShifted && field.kind !== 'counter'),
  };
}
