import { type Result, StatbookError, type StatRecord, type Update } from '@statbook/core';
import { checkOut, readOptions, tableShape, takeJournal, textShape } from '@statbook/core/internal';
import * as z from 'zod/mini';
import type { CommitOptions } from '../api.js';
import type { Engine } from '../engine.js';
import { loadValues } from '../queries/get.js';
import type { Scope } from '../queries/scope.js';

interface Loan {
  readonly engine: Engine;
  readonly type: string;
  readonly id: string;
  /** The last commit that had a key. */
  last?: Update;
}

const loans = new WeakMap<StatRecord, Loan>();
const commitShape = { key: textShape, at: z.unknown(), if: tableShape, ensure: tableShape, reason: textShape };

export async function checkout(scope: Scope, id: string): Promise<StatRecord> {
  const { engine, view } = scope;
  const record = checkOut(view, await loadValues(scope, id), engine.nowMs);
  loans.set(record, { engine, type: view.name, id });
  return record;
}

/** Sends what was done to a record as one update. If that fails, the record still holds it for the next try. */
export async function commit(
  engine: Engine,
  type: string,
  record: StatRecord,
  options: CommitOptions,
  update: (id: string, update: Update) => Promise<Result>,
): Promise<Result> {
  const { key } = readOptions(commitShape, options, 'options');
  const loan = loans.get(record);
  if (loan?.engine !== engine || loan.type !== type)
    throw new StatbookError(
      'USAGE',
      '"commit" takes a record that "checkout" gave, from the same book and record type.',
    );

  const journal = takeJournal(record);
  // A retry after a success has nothing left to send, but must be the same update to be known as a repeat.
  const done = journal.isEmpty && key !== undefined && key === loan.last?.key ? loan.last : journal.update;
  const sent = { ...done, ...options, reason: options.reason ?? done.reason };
  if (key !== undefined) loan.last = sent;
  try {
    return await update(loan.id, sent);
  } catch (error) {
    journal.putBack();
    throw error;
  }
}
