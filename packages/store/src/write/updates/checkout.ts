import * as z from 'zod/mini';
import { type Result, StatbookError, type StatRecord, type Update } from '@statbook/core';
import {
  checkOut,
  fingerprintOf,
  type Journal,
  netUpdate,
  planReplay,
  planUpdate,
  takeJournal,
} from '@statbook/core/internal/update';
import { accept, readOptions, unlessRefused } from '@statbook/core/internal/validation';
import type { CommitOptions } from '../../api/records.js';
import { type Catalog, typeIn, type TypeInBook } from '../../catalog/catalog.js';
import { loadValues } from '../../read/queries/get.js';
import type { QueryScope } from '../../read/sql/scope.js';
import { type PreparedWrite, prepareOrRefuse } from '../queue/jobs.js';
import type { Caller, Writer } from '../queue/writer.js';
import { resultOf } from '../transaction/batch.js';
import { errorForSubject, knownTypes, type UpdateRequest } from '../transaction/request.js';
import { SingleUpdate } from './single-update.js';

const commitSchema = {
  key: accept.string,
  at: z.unknown(),
  if: accept.object,
  ensure: accept.object,
  reason: accept.string,
};

/** A checked-out record's way back into its book. */
class Checkout {
  readonly writer: Writer;
  readonly type: string;
  readonly id: string;
  /** What was done up to each call of `commit` since the last that succeeded. */
  readonly #journals: Journal[] = [];
  /** The last commit that had a key. */
  #last: { readonly key: string; readonly net: Update } | undefined;
  /** Resolves when the commits called so far have ended. Undefined if they have. */
  #inFlight: Promise<void> | undefined;

  constructor(writer: Writer, type: string, id: string) {
    this.writer = writer;
    this.type = type;
    this.id = id;
  }

  commit(caller: Caller, journal: Journal, options: CommitOptions): Promise<Result> {
    this.#journals.push(journal);
    const upToThis = (): Journal[] => this.#journals.slice(0, this.#journals.indexOf(journal) + 1);
    const prepare = (catalog: Catalog): PreparedWrite<Result> =>
      prepareOrRefuse(() => {
        const request = this.#requestOf(typeIn(catalog, this.type), upToThis(), options);
        return new SingleUpdate(request, caller, resultOf);
      });
    // If an earlier commit is refused, its steps must go before these, so that has to be known first.
    const sent = this.#inFlight
      ? this.writer.enqueueAfter(this.#inFlight, prepare)
      : this.writer.enqueue(prepare, caller.isDryRun);
    const done = sent.then((result) => {
      const journals = upToThis();
      const { key } = options;
      if (key !== undefined) this.#last = { key, net: this.#netOf(journals, key) };
      this.#journals.splice(0, journals.length);
      return result;
    });
    const end = (): void => {
      if (this.#inFlight === ended) this.#inFlight = undefined;
    };
    const ended: Promise<void> = (this.#inFlight = done.then(end, end));
    return done;
  }

  #requestOf(type: TypeInBook, journals: readonly Journal[], options: CommitOptions): UpdateRequest {
    const plan = planUpdate(type.view, options);
    const net = plan.key === undefined ? undefined : this.#netOf(journals, plan.key);
    return {
      type,
      id: this.id,
      plan: { ...plan, label: journals.findLast(({ label }) => label !== undefined)?.label },
      replay: planReplay(knownTypes(type), journals),
      fingerprint: net && fingerprintOf({ ...net, ...options, reason: plan.reason ?? net.reason }, plan.atMs),
    };
  }

  /** A retry after a success has nothing left to send, but must be known as the same commit. */
  #netOf(journals: readonly Journal[], key: string): Update {
    return key === this.#last?.key && journals.every(({ isEmpty }) => isEmpty) ? this.#last.net : netUpdate(journals);
  }
}

const checkouts = new WeakMap<StatRecord, Checkout>();

export async function checkout(
  scope: QueryScope,
  id: string,
  writer: Writer,
  nowMs: () => number,
): Promise<StatRecord> {
  const record = checkOut(scope.view, await loadValues(scope, id), nowMs);
  checkouts.set(record, new Checkout(writer, scope.view.name, id));
  return record;
}

/** Makes a record's updates again in the book. If that fails, they are still there for the next try. */
export async function commit(
  writer: Writer,
  catalog: Catalog,
  caller: Caller,
  type: string,
  record: StatRecord,
  options: CommitOptions,
): Promise<Result> {
  readOptions(commitSchema, options, 'options');
  const checkout = checkouts.get(record);
  if (checkout?.writer !== writer || checkout.type !== type)
    throw new StatbookError(
      'USAGE',
      '"commit" takes a record that "checkout" gave, from the same book and record type.',
    );

  // The caller may change the options while the commit waits. Bad ones are refused in its turn, under the latest schema.
  const isValid = unlessRefused(() => planUpdate(typeIn(catalog, type).view, options)) !== undefined;
  const given = isValid ? (JSON.parse(JSON.stringify(options)) as CommitOptions) : options;
  try {
    return await checkout.commit(caller, takeJournal(record), given);
  } catch (error) {
    throw errorForSubject(error, checkout.id);
  }
}
