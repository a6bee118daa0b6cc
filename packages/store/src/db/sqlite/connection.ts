import type { Statement } from '../query.js';
import type { Handle, Prepared } from './driver.js';

const MAX_STATEMENTS_KEPT = 256;

/** Somewhere to run statements: this thread, or a worker. */
export interface StatementRunner {
  run<Row>(statement: Statement<Row>): Row[] | Promise<Row[]>;
  /** Ends the transaction, unless SQLite already has. */
  rollBack(): void | Promise<void>;
  close(): void | Promise<void>;
}

/** A handle in this thread that prepares each statement once. */
export class Connection implements StatementRunner {
  readonly handle: Handle;
  readonly #statements = new Map<string, Prepared>();

  constructor(handle: Handle) {
    this.handle = handle;
  }

  run<Row>({ sql, parameters }: Statement<Row>): Row[] {
    const statement = this.prepare(sql);
    if (statement.reader) return statement.all(parameters) as Row[];
    statement.run(parameters);
    return [];
  }

  /** @param form Rows as lists, which are cheaper. A statement keeps the form that it was first asked for in. */
  prepare(sql: string, form?: 'raw'): Prepared {
    let statement = this.#statements.get(sql);
    if (statement === undefined) {
      if (this.#statements.size >= MAX_STATEMENTS_KEPT) this.#statements.clear();
      this.#statements.set(sql, (statement = this.handle.prepare(sql)));
      if (form === 'raw') statement.raw();
    }
    return statement;
  }

  rollBack(): void {
    if (this.handle.inTransaction) this.prepare('rollback').run();
  }

  close(): void {
    this.handle.close();
  }
}
