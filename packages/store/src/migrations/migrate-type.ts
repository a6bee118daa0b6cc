import {
  COOLDOWN_SUFFIX,
  type Field,
  findStoredField,
  type Group,
  type RecordType,
  withCooldowns,
} from '@statbook/core/internal/model';
import { show } from '@statbook/core/internal/validation';
import { holdsValues } from '../catalog/cell-role.js';
import { retiredPeriods } from '../catalog/retired.js';
import type { WriteSession } from '../db/database.js';
import type { FieldRow, TypeRow } from '../db/tables.js';
import { type DeclaredField, isSameDefinition } from './definitions.js';
import type { SchemaChange } from './describe-changes.js';
import { FieldCells } from './field-cells.js';
import { aliasesOf, conflict, placeOf, storageOf } from './field-rows.js';
import { migrateField } from './migrate-field.js';
import { pruned } from './prune.js';

/** Finds the stored field for each field of a new schema, and takes its values along. */
export class TypeMigration {
  /** The rows of the type's fields, by id. */
  readonly rows: Map<number, FieldRow>;
  /** What is erased though nobody asked to prune it. */
  readonly losses: SchemaChange[] = [];
  needsRepair = false;
  readonly #session: WriteSession;
  readonly #type: TypeRow;
  readonly #before: RecordType | undefined;
  readonly #nextId: () => number;
  readonly #unclaimed: Set<FieldRow>;

  constructor(
    session: WriteSession,
    type: TypeRow,
    rows: readonly FieldRow[],
    before: RecordType | undefined,
    nextId: () => number,
  ) {
    this.rows = new Map(rows.map((row) => [row.id, row]));
    this.#session = session;
    this.#type = type;
    this.#before = before;
    this.#nextId = nextId;
    this.#unclaimed = new Set(rows);
  }

  /** With no new type, the whole type has left the schema. */
  async run(after: RecordType | undefined): Promise<void> {
    if (after !== undefined) {
      for (const group of after.groups.declared.values())
        await this.#moveGroup(group, aliasesOf(group.name, this.#before?.groups, after.groups));
    }
    for (const row of this.#unclaimed) await this.#retire(row, row.group_name);
  }

  async #moveGroup(group: Group, aliases: readonly string[]): Promise<void> {
    const stored = [...this.#unclaimed].filter((row) => aliases.includes(row.group_name));
    const byName = new Map<string, FieldRow[]>();
    for (const row of stored) byName.set(row.name, [...(byName.get(row.name) ?? []), row]);
    const oldGroup = aliases
      .map((alias) => this.#before?.groups.declared.get(alias))
      .find((found) => found !== undefined);

    for (const field of withCooldowns(group.fields.declared.values())) {
      const { name } = field.cooldownOf ?? field;
      const suffix = field.cooldownOf === undefined ? '' : COOLDOWN_SUFFIX;
      const candidates = aliasesOf(name, oldGroup?.fields, group.fields).flatMap(
        (alias) => byName.get(alias + suffix) ?? [],
      );
      const row = await this.#choose(candidates.filter((candidate) => this.#unclaimed.delete(candidate)));
      if (row === undefined) this.#add(field);
      else await this.#move(row, field, group);
    }

    const kind = { counters: 'counter', flags: 'flags', matrix: 'property' }[group.kind];
    for (const row of stored.filter((left) => this.#unclaimed.delete(left))) {
      if (row.kind === kind) await this.#retire(row, group.name);
      else if (!(await this.#hasValues(row))) await this.#drop(row);
      else {
        const wayOut =
          'Give the new group another name, or remove the old one with "statbook schema apply --prune" first.';
        throw conflict(`${this.#type.name}.${group.name}`, 'it holds values as another kind of group', wayOut);
      }
    }
  }

  /** Two stored fields can become one only if at most one of them has values. */
  async #choose(candidates: readonly FieldRow[]): Promise<FieldRow | undefined> {
    if (candidates.length < 2) return candidates[0];
    const written: FieldRow[] = [];
    for (const row of candidates) if (await this.#hasValues(row)) written.push(row);
    const places = written.map((row) => placeOf(this.#type.name, row));
    if (places.length > 1)
      throw conflict(
        places[0] ?? '',
        `both ${places.map(show).join(' and ')} have values`,
        'Take one of them out of "was".',
      );
    const chosen = written[0] ?? candidates[0];
    for (const row of candidates) if (row !== chosen) await this.#drop(row);
    return chosen;
  }

  #add(field: Field): void {
    const id = this.#nextId();
    const names = { group_name: field.group, name: field.name, retired_members: '[]', retired_periods: '[]' };
    this.rows.set(id, { id, type: this.#type.id, ...names, ...storageOf(field), active: 1 });
    this.needsRepair ||= field.isDerived;
  }

  async #move(row: FieldRow, field: Field, group: Group): Promise<void> {
    const place = placeOf(this.#type.name, { group_name: field.group, name: field.name });
    const [cells, before] = [this.#cellsOf(row), this.#declared(row)];
    const streak = before?.field.streak;
    if (before && streak && !isSameDefinition(before, { field, group })) await this.#forgetRuns(row);
    // Only a best streak keeps its old runs.
    else if (streak?.isBest === true && field.streak?.isBest === false) await this.#noteLostRuns(row);
    const moved = await migrateField({ place, row, cells, before, field, group });
    this.rows.set(row.id, moved.row);
    this.needsRepair ||= moved.needsRepair;
  }

  async #retire(row: FieldRow, groupName: string): Promise<void> {
    // What follows from other values would go stale meanwhile.
    if (!holdsValues(row)) return this.#drop(row);
    const periods = [...retiredPeriods(row), ...(this.#declared(row)?.field.periods ?? [])];
    this.rows.set(row.id, { ...row, group_name: groupName, active: 0, retired_periods: JSON.stringify(periods) });
  }

  async #noteLostRuns(row: FieldRow): Promise<void> {
    if (this.#declared(row)?.field.streak?.of.expires !== true || !(await this.#cellsOf(row).findOne())) return;
    const place = placeOf(this.#type.name, row);
    this.losses.push(pruned(place, `the runs of ${place} from before the periods that are kept`));
  }

  async #forgetRuns(row: FieldRow): Promise<void> {
    await this.#noteLostRuns(row);
    await this.#cellsOf(row).erase();
  }

  async #drop(row: FieldRow): Promise<void> {
    await this.#noteLostRuns(row);
    await this.#cellsOf(row).erase();
    this.rows.delete(row.id);
  }

  async #hasValues(row: FieldRow): Promise<boolean> {
    return holdsValues(row) && (await this.#cellsOf(row).findOne()) !== undefined;
  }

  #declared(row: FieldRow): DeclaredField | undefined {
    const group = row.active ? this.#before?.groups.find(row.group_name) : undefined;
    const field = group && findStoredField(group, row.name);
    return group && field && { field, group };
  }

  #cellsOf(row: FieldRow): FieldCells {
    return new FieldCells(this.#session, row);
  }
}
