import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema, type RecordType, type Values } from '@statbook/core/internal/model';
import type { Plan, Step } from '@statbook/core/internal/update';
import type { Book } from '../../api/records.js';
import { accessOf } from '../../book/parts.js';
import { typeIn, type TypeInBook } from '../../catalog/catalog.js';
import { extendSchema } from '../../migrations/change-schema.js';
import type { Batch } from '../transaction/batch.js';
import { type BulkTransaction, writeLong } from '../transaction/bulk-transaction.js';
import type { Author } from '../transaction/request.js';

/** A plan with no steps still makes its subject. */
export interface BulkRow {
  readonly id: string;
  readonly plan: Plan;
}

export interface BulkWriter {
  /** The whole stored type, as it is inside the transaction. Plans must be made with this one. */
  readonly type: RecordType;
  /** Applies up to a few thousand rows in order. A refused one changes nothing, and is given back. */
  write<Row extends BulkRow>(rows: readonly Row[]): Promise<{ row: Row; error: StatbookError }[]>;
  /** Keeps the fingerprints of what is being written. Gives those that the book already had, each with its time. */
  remember(fingerprints: readonly string[]): Promise<Map<string, number>>;
}

export interface BulkOptions {
  /** Added to the book's schema first, as `open` would. */
  readonly schema?: Schema | undefined;
  /** Whether a flag that is set stays so when a row says false. */
  readonly keepsFlags?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
}

const FINGERPRINTS_PER_QUERY = 5000;
const IMPORT: Author = { source: 'import', isAudited: false };

async function remember(
  { session, nowMs }: BulkTransaction,
  fingerprints: readonly string[],
): Promise<Map<string, number>> {
  const known = new Map<string, number>();
  const distinct = [...new Set(fingerprints)];
  for (let start = 0; start < distinct.length; start += FINGERPRINTS_PER_QUERY) {
    const some = distinct.slice(start, start + FINGERPRINTS_PER_QUERY);
    const rows = await session.run(({ db }) => db.selectFrom('_imports').selectAll().where('fingerprint', 'in', some));
    for (const { fingerprint, at } of rows) known.set(fingerprint, at);
    const fresh = some
      .filter((fingerprint) => !known.has(fingerprint))
      .map((fingerprint) => ({ fingerprint, at: nowMs }));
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

function writerOf(write: BulkTransaction, type: TypeInBook, keepsFlags: boolean): BulkWriter {
  const refusalOf = (batch: Batch, { id, plan }: BulkRow): StatbookError | undefined => {
    try {
      const applied = keepsFlags ? keepingFlags(plan, batch.subject(type.stored, id).values) : plan;
      batch.create(batch.update({ type, id, plan: applied }, IMPORT));
      return undefined;
    } catch (error) {
      if (error instanceof StatbookError) return error;
      throw error;
    }
  };
  return {
    type: type.view,
    remember: (fingerprints) => remember(write, fingerprints),
    write(rows) {
      const ids = rows.map(({ id }) => id);
      return write.batch(type.stored, ids, (batch) =>
        rows.flatMap((row) => {
          const error = refusalOf(batch, row);
          return error === undefined ? [] : { row, error };
        }),
      );
    },
  };
}

/** Writes any number of rows as one moment. If `work` throws, none is written. It holds the write lock throughout. */
export function bulkWrite<T>(
  book: Book,
  type: string,
  options: BulkOptions,
  work: (writer: BulkWriter) => Promise<T>,
): Promise<T> {
  const { schema, keepsFlags = false, dryRun } = options;
  return writeLong(accessOf(book), { rollBack: dryRun }, async (write) => {
    if (schema !== undefined) await extendSchema(write, compileSchema(schema));
    const { catalog } = write;
    return work(writerOf(write, typeIn({ ...catalog, view: catalog.model }, type), keepsFlags));
  });
}
