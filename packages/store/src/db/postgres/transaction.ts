import type { Statement } from '../query.js';
import { DisconnectedError, unknownOutcome } from './errors.js';
import { EXACT_FLOATS, type PipelinedClient } from './pipelined-client.js';
import { combineStatements } from './set-statement.js';

// Settings last for one transaction, so that a pooler can hand the session on to another program.
const local = (...settings: string[]): string => settings.map((setting) => `set local ${setting};`).join('');

// Our queries are all written for an index, and a plan that reads a whole table is usually one that was made while
// the table was small. Compiling a plan to machine code takes longer than any of them gains by it.
const EVERYWHERE = local(EXACT_FLOATS, 'enable_seqscan = off', 'jit = off');
// Planning a quick statement afresh for each call would cost more than running it.
const PLANNED_ONCE = local('plan_cache_mode = force_generic_plan', 'enable_bitmapscan = off');
// A host that vanishes in the middle of a write must not keep its subjects locked.
const NOT_LEFT_OPEN = local("idle_in_transaction_session_timeout = '60s'");

export const BEGIN_SCAN = `begin isolation level repeatable read, read only;${EVERYWHERE}`;
export const BEGIN_READ = BEGIN_SCAN + PLANNED_ONCE;

/** Writers share this lock, and so never wait for each other. They do wait for the next one, which reads do not. */
export const SHARE_BOOK = `${NOT_LEFT_OPEN} lock table statbook._book in row exclusive mode`;
export const TAKE_BOOK = 'lock table statbook._book in exclusive mode';

/** Each statement of a write sees what was committed before it, and so all that the last holder of a lock wrote. */
export function beginWrite(lockTimeoutMs: number): string {
  // To PostgreSQL, 0 means for ever.
  const timeout = local(`lock_timeout = ${Math.max(lockTimeoutMs, 1)}`);
  return `begin isolation level read committed;${EVERYWHERE}${PLANNED_ONCE}${timeout}`;
}

/** Statements on one client, of which those that give nothing need not be waited for. */
export class Transaction {
  readonly #client: PipelinedClient;
  /** The first failure. Those after it say only that the transaction has failed. */
  #failure: Error | undefined;
  #posted: Promise<unknown> | undefined;
  readonly #deferred: Statement<never>[] = [];
  #hasEnded = false;

  constructor(client: PipelinedClient, begin: string) {
    this.#client = client;
    this.#posted = client.script(begin).catch((error: Error) => (this.#failure ??= error));
  }

  script(sql: string): Promise<void> {
    return this.#answer(() => this.#client.script(sql));
  }

  run<Row>(statement: Statement<Row>): Promise<Row[]> {
    return this.#answer(() => this.#client.run(statement));
  }

  once<Row>(statement: Statement<Row>): Promise<Row[]> {
    return this.#answer(() => this.#client.once(statement));
  }

  /** Sends a statement. If it fails, so does whatever is next waited for. */
  post(statement: Statement<unknown>): void {
    this.#postDeferred();
    this.#posted = this.#client.run(statement).catch((error: Error) => (this.#failure ??= error));
  }

  /** Keeps a change back until something else is sent. Those that are gathered may touch no row twice. */
  defer(change: Statement<never>): void {
    this.#deferred.push(change);
  }

  /** Waits for all that has been posted so far. */
  async flush(): Promise<void> {
    this.#postDeferred();
    await this.#posted;
    if (this.#failure !== undefined) throw this.#failure;
  }

  async commit(bookName: string): Promise<void> {
    // A commit that was never sent has a known outcome.
    const known = this.#failure ?? this.#client.disconnection;
    if (known !== undefined) throw known;
    const committing = this.script('commit');
    this.#hasEnded = true;
    try {
      await committing;
    } catch (error) {
      throw error instanceof DisconnectedError ? unknownOutcome(bookName, error) : error;
    }
  }

  /** Undoes it, unless it was committed. Nothing waits for that: the client's next statement comes after it. */
  end(): void {
    if (!this.#hasEnded) this.#client.script('rollback').catch(() => undefined);
    this.#hasEnded = true;
  }

  #postDeferred(): void {
    if (this.#deferred.length > 0) this.post(combineStatements(this.#deferred.splice(0)));
  }

  async #answer<T>(send: () => Promise<T>): Promise<T> {
    if (this.#hasEnded) throw new Error('The transaction has ended.');
    this.#postDeferred();
    const posted = this.#posted;
    const answer = await send().catch(async (error: Error) => {
      await posted;
      this.#failure ??= error;
    });
    // PostgreSQL answers the commit of a failed transaction without an error.
    if (this.#failure !== undefined) throw this.#failure;
    return answer as T;
  }
}
