import { sql } from 'kysely';
import { StatbookError } from '@statbook/core';
import { ALL_TIME, type Clock, formatPath, isExpired, parsePeriod, ROLL_UP } from '@statbook/core/internal/model';
import { isRoundedAsFloat, repairDerived } from '@statbook/core/internal/update';
import { show } from '@statbook/core/internal/validation';
import type { CheckReport } from '../api/book.js';
import { loadCatalog } from '../catalog/catalog.js';
import { roleOf } from '../catalog/cell-role.js';
import { scoreOf, type StoredType } from '../catalog/stored-type.js';
import type { Database, ReadSession } from '../db/database.js';
import type { Query } from '../db/query.js';
import type { FieldRow } from '../db/tables.js';
import { nextTurn } from '../system/timers.js';
import { pagesOfSubjects } from './sql/pages.js';
import type { SubjectCells } from './sql/subjects.js';

const MAX_PROBLEMS = 100;

const countCells: Query<{ count: number }> = ({ db }) =>
  db.selectFrom('_cells').select(sql<number>`count(*)`.as('count'));

function cellFault(
  { member, period, value, score }: SubjectCells['cells'][number],
  field: FieldRow,
): string | undefined {
  if (period !== ALL_TIME && parsePeriod(period) === undefined) return 'is in a period that does not exist';
  if (field.holds === 'flag' && member !== ROLL_UP && value !== 0 && value !== 1)
    return `is ${value}, not true or false`;
  if (field.holds === 'float' || field.holds === 'ratio' ? !Number.isFinite(value) : !Number.isSafeInteger(value))
    return `cannot be ${value / field.scale}`;
  return score === scoreOf(field.ranked === 1, field.rule, value) ? undefined : 'is in the wrong place in its ranking';
}

function* storageFaults({ cells }: SubjectCells, fields: ReadonlyMap<number, FieldRow>): Generator<string> {
  for (const cell of cells) {
    const field = fields.get(cell.field);
    const fault = field && cellFault(cell, field);
    if (field === undefined) yield `a value belongs to no field (${cell.field})`;
    else if (fault !== undefined)
      yield `${show(formatPath(field.kind, field.group_name, field.name, cell.member, cell.period))} ${fault}`;
  }
}

function* ruleFaults({ cells }: SubjectCells, type: StoredType, clock: Clock): Generator<string> {
  const values = type.valuesOf(cells);
  for (const [{ field, member, period, path, isDerived }, { units }] of values) {
    const isBounded = period === ALL_TIME && !isDerived && field.hasMember(member);
    if (isBounded && (units < field.min || units > field.max))
      yield `${show(path)} is ${units / field.scale}, which is outside its bounds`;
    if (!isDerived && type.model.groups.find(field.group)?.formerMembers.has(member))
      yield `${show(path)} was written under a former name. Apply the book's own schema again to fold it into the present one`;
  }
  for (const { fields, exclusive } of type.model.groups.declared.values()) {
    const flags = fields.find('');
    for (const [name, rivals] of exclusive) {
      if (rivals.filter((flag) => flags && values.get(flags.cell(flag))?.units === 1).length > 1)
        yield `several flags of the exclusive group ${show(name)} are set`;
    }
  }
  for (const { cell, before, after } of repairDerived(type.model.fields, values, clock, { isLenient: true })) {
    const [is, shouldBe] = [before, after].map((entry) =>
      entry === undefined ? 'unwritten' : entry.units / cell.field.scale,
    );
    if (!isExpired(cell.field, cell.period, clock) && !isRoundedAsFloat(cell, values))
      yield `${show(cell.path)} is ${is}, but its parts make it ${shouldBe}`;
  }
}

class Findings {
  subjects = 0;
  values = 0;
  readonly problems: string[] = [];

  note(problem: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push(problem);
  }
}

async function checkRows(session: ReadSession, nowMs: number, findings: Findings): Promise<void> {
  const { model, types, typeRows, fieldRows } = await loadCatalog(session, undefined);
  const clock = model.calendar.clockAt(nowMs);
  let rows = 0;
  for (const { id, name } of typeRows) {
    const type = types.get(name);
    const fields = new Map(fieldRows.filter((row) => row.type === id).map((row) => [row.id, row]));
    for await (const page of pagesOfSubjects(session, id)) {
      for (const subject of page) {
        findings.subjects++;
        findings.values += subject.cells.filter(
          ({ field, member, period }) => roleOf(fields.get(field) ?? { holds: 'exact' }, member, period) === 'value',
        ).length;
        rows += subject.cells.length;
        // The rules cannot be run on values that are not well formed.
        const malformed = [...storageFaults(subject, fields)];
        const faults = malformed.length > 0 || type === undefined ? malformed : ruleFaults(subject, type, clock);
        for (const fault of faults) findings.note(`${name} ${show(subject.id)}: ${fault}.`);
      }
      await nextTurn();
    }
  }
  const strays = ((await session.run(countCells))[0]?.count ?? 0) - rows;
  if (strays !== 0)
    findings.note(`${strays} stored ${strays === 1 ? 'value belongs' : 'values belong'} to no subject.`);
}

/** Reads the whole book. Damage that stops the reading is a finding too, not an error. */
export async function check(database: Database, nowMs: () => number): Promise<CheckReport> {
  const findings = new Findings();
  try {
    for (const damage of await database.findDamage()) findings.note(damage);
    await database.scan((session) => checkRows(session, nowMs(), findings));
  } catch (error) {
    if (!(error instanceof StatbookError) || error.code === 'CLOSED' || error.code === 'BUSY') throw error;
    findings.note(error.message);
  }
  const { subjects, values, problems } = findings;
  return { ok: problems.length === 0, subjects, values, problems };
}
