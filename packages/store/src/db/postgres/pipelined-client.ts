import { createHash } from 'node:crypto';
import type { Socket } from 'node:net';
import pg from 'pg';
import { StatbookError } from '@statbook/core';
import { nextTurn } from '../../system/timers.js';
import type { Statement } from '../query.js';
import { hasUnescapedPassword } from '../target.js';
import { DisconnectedError, isRefusal } from './errors.js';

const MAX_STATEMENTS_KEPT = 256;
// The protocol counts them in 16 bits, and wraps.
const MAX_PARAMETERS = 65_535;
const CONNECT_TIMEOUT_MS = 10_000;
const KEEP_ALIVE_MS = 10_000;

/** A server that is set to print fewer digits would round large values. */
export const EXACT_FLOATS = 'extra_float_digits = 3';

// int8, numeric and xid8, which pg would give as text. Its global parsers belong to the user's program.
const NUMBER_TYPES = [20, 1700, 5069];
const types = new pg.TypeOverrides();
for (const type of NUMBER_TYPES) types.setTypeParser(type, Number);

/** Made from the text, so that a pooler that mixes up sessions can never run one statement in place of another. */
function nameFor(sql: string): string {
  return `statbook_${createHash('sha256').update(sql).digest('hex').slice(0, 32)}`;
}

function badUrl(): StatbookError {
  return new StatbookError(
    'USAGE',
    'The PostgreSQL URL cannot be read. Write it as postgres://user:password@host:5432/database, with any of / ? # @ % in the password percent-encoded.',
  );
}

function clientFor(url: string): pg.Client {
  // Pieces of the password would be taken for a host or a database, and be named in errors. A setting may hold an "@".
  if (hasUnescapedPassword(url.replace(/[?&]\w+=[^&]*/g, ''))) throw badUrl();
  try {
    return new pg.Client({
      connectionString: url,
      fallback_application_name: 'statbook',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
      keepAlive: true,
      keepAliveInitialDelayMillis: KEEP_ALIVE_MS,
      pipeline: true,
      types,
    });
  } catch (error) {
    // The parser's own error may quote the URL, so it is not kept as the cause.
    const { syscall, code } = error as NodeJS.ErrnoException;
    if (syscall === undefined) throw badUrl();
    throw new StatbookError(
      'USAGE',
      `The PostgreSQL URL names a certificate or key file that cannot be read (${code}).`,
    );
  }
}

/** One session with the server. Statements are sent without waiting for earlier ones, and answered in order. */
export class PipelinedClient {
  /** Rejects if the session could not be started. */
  readonly ready: Promise<void>;
  readonly #client: pg.Client;
  readonly #names = new Map<string, string>();
  #disconnection: DisconnectedError | undefined;
  #isCorked = false;

  constructor(url: string) {
    this.#client = clientFor(url);
    // Without a listener, a dropped connection would end the process.
    this.#client.on('error', (error) => this.#disconnect(error, true));
    this.ready = this.#client
      .connect()
      .then(() => this.script(`set ${EXACT_FLOATS}`))
      .catch((error: unknown) => Promise.reject(this.#disconnect(error, false)));
  }

  get disconnection(): DisconnectedError | undefined {
    return this.#disconnection;
  }

  /** Runs statements that have no bound values and give no rows. */
  async script(sql: string): Promise<void> {
    await this.#send({ text: sql });
  }

  /** Runs a statement that is planned afresh for its values. */
  once<Row>(statement: Statement<Row>): Promise<Row[]> {
    return this.#rows(statement, undefined);
  }

  /** Runs a statement that the server prepares once, while there is room for it. */
  run<Row>(statement: Statement<Row>): Promise<Row[]> {
    const names = this.#names;
    if (!names.has(statement.sql) && names.size < MAX_STATEMENTS_KEPT) names.set(statement.sql, nameFor(statement.sql));
    return this.#rows(statement, names.get(statement.sql));
  }

  /** Whether it keeps the process alive. */
  hold(isHeld: boolean): void {
    const socket = this.#client.connection.stream as Socket;
    if (isHeld) socket.ref();
    else socket.unref();
  }

  /** Says goodbye without waiting for an answer, which a server that has vanished would never give. */
  close(): void {
    const { stream } = this.#client.connection;
    stream.once('finish', () => stream.destroy());
    void this.#client.end();
  }

  async #rows<Row>({ sql, parameters }: Statement<Row>, name: string | undefined): Promise<Row[]> {
    if (parameters.length > MAX_PARAMETERS)
      throw new StatbookError('LIMIT', 'The filter reads more values than one PostgreSQL query can.');
    return (await this.#send({ text: sql, values: parameters as unknown[], name })).rows as Row[];
  }

  #send(query: pg.QueryConfig): Promise<pg.QueryResult> {
    if (this.#disconnection !== undefined) return Promise.reject(this.#disconnection);
    this.#cork();
    return new Promise((resolve, reject) => {
      this.#client.query(query, (error: Error | null, result) => {
        if (!error) resolve(result);
        else reject(isRefusal(error) ? error : this.#disconnect(error, true));
      });
    });
  }

  /** All that is sent before the event loop next turns leaves in one packet. */
  #cork(): void {
    if (this.#isCorked) return;
    const { stream } = this.#client.connection;
    this.#isCorked = true;
    stream.cork();
    void nextTurn().then(() => {
      this.#isCorked = false;
      stream.uncork();
    });
  }

  #disconnect(cause: unknown, wasConnected: boolean): DisconnectedError {
    this.#client.connection.stream.destroy();
    return (this.#disconnection ??= new DisconnectedError(cause, wasConnected));
  }
}
