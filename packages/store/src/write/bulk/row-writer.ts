import { StatbookError } from '@statbook/core';
import type { RecordType, Values } from '@statbook/core/internal/model';
import type { Plan, Step } from '@statbook/core/internal/update';
import { typeIn } from '../../catalog/catalog.js';
import { slicesOf } from '../../db/query.js';
import type { Batch } from '../transaction/batch.js';
import type { BulkTransaction } from '../transaction/bulk-transaction.js';
import type { Author } from '../transaction/request.js';
import { writeSubjects } from './write-subjects.js';

/** A plan with no steps still makes its subject. */
export interface BulkRow {
  readonly id: string;
  readonly plan: Plan;
}

type Refusals<Row> = { row: Row; error: StatbookError }[];

export interface RowWriter {
  /** The whole stored type, as it is inside the transaction. Plans must be made with this one. */
  readonly type: RecordType;
  /** Applies up to a few thousand rows, each subject's in order. A refused one changes nothing, and is given back. */
  write<Row extends BulkRow>(rows: readonly Row[]): Promise<Refusals<Row>>;
  /** Keeps the fingerprints of what is being written. Gives those that the book already had, each with its time. */
  remember(digests: readonly string[]): Promise<Map<string, number>>;
}

const IMPORT: Author = { source: 'import', isAudited: false };

async function remember({ session, nowMs }: BulkTransaction, digests: readonly string[]): Promise<Map<string, number>> {
  const known = new Map<string, number>();
  for (const some of slicesOf([...new Set(digests)])) {
    const rows = await session.run(({ db }) => db.selectFrom('_imports').selectAll().where('fingerprint', 'in', some));
    for (const { fingerprint, at } of rows) known.set(fingerprint, at);
    const fresh = some.filter((digest) => !known.has(digest)).map((digest) => ({ fingerprint: digest, at: nowMs }));
    if (fresh.length > 0) await session.run(({ db }) => db.insertInto('_imports').values(fresh));
  }
  return known;
}

function keepingFlags(plan: Plan, values: Values): Plan {
  const saysFalse = ({ target, amount }: Step): boolean => amount === 0 && target.cell?.isFlag === true;
  if (!plan.steps.some(saysFalse)) return plan;
  // Two columns of one row may also go to one flag.
  const setHere = new Set(
    plan.steps.flatMap(({ target, amount }) => (amount === 1 && target.cell?.isFlag ? target.cell.path : [])),
  );
  const isSet = ({ target: { cell } }: Step): boolean =>
    cell !== undefined && (setHere.has(cell.path) || values.get(cell)?.units === 1);
  return { ...plan, steps: plan.steps.filter((step) => !(saysFalse(step) && isSet(step))) };
}

/** @param keepsFlags Whether a flag that is set stays so when a row says false. */
export function rowWriter(transaction: BulkTransaction, typeName: string, keepsFlags: boolean): RowWriter {
  const type = typeIn({ ...transaction.catalog, view: transaction.catalog.model }, typeName);
  const hasCooldowns = type.view.fields.some(({ cooldown }) => cooldown !== undefined);
  const writeSubject = <Row extends BulkRow>(batch: Batch, id: string, rows: readonly Row[]): Refusals<Row> => {
    const { values } = batch.subject(type.stored, id);
    const refused: Refusals<Row> = [];
    for (const row of rows) {
      try {
        const given = keepsFlags ? keepingFlags(row.plan, values) : row.plan;
        const plan = hasCooldowns ? { ...given, skipsCooldowns: true } : given;
        batch.create(batch.update({ type, id, plan }, IMPORT));
      } catch (error) {
        if (!(error instanceof StatbookError)) throw error;
        refused.push({ row, error });
      }
    }
    values.dropUnchanged();
    return refused;
  };
  return {
    type: type.view,
    remember: (digests) => remember(transaction, digests),
    async write<Row extends BulkRow>(rows: readonly Row[]): Promise<Refusals<Row>> {
      const byId = new Map<string, Row[]>();
      for (const row of rows) if (!byId.get(row.id)?.push(row)) byId.set(row.id, [row]);
      const refusals = await writeSubjects(transaction, type.stored, [...byId.keys()], (batch, id) =>
        writeSubject(batch, id, byId.get(id) ?? []),
      );
      return refusals.flat();
    },
  };
}
