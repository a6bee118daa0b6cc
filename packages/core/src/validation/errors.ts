/** What went wrong, in a form that programs can rely on from one release to the next. */
export type ErrorCode =
  | 'UNKNOWN_NAME'
  | 'BAD_VALUE'
  | 'OUT_OF_RANGE'
  | 'RULE_BROKEN'
  | 'CONDITION_FAILED'
  | 'BAD_SCHEMA'
  | 'SCHEMA_CONFLICT'
  | 'BAD_FILE'
  | 'ALREADY_IMPORTED'
  | 'NOT_FOUND'
  | 'NOT_A_BOOK'
  | 'NEWER_FORMAT'
  | 'LIMIT'
  | 'BUSY'
  | 'KEY_REUSED'
  | 'UNAUTHORIZED'
  | 'READ_ONLY'
  | 'CLOSED'
  | 'STORAGE'
  | 'UNKNOWN_OUTCOME'
  | 'USAGE';

export interface ErrorDetails {
  readonly path?: string | undefined;
  readonly id?: string | undefined;
  readonly limit?: number | undefined;
  readonly actual?: unknown;
  readonly retryAt?: string | undefined;
  readonly cause?: unknown;
}

const BRAND = Symbol.for('statbook.error');

/**
 * The one error that Statbook throws. Match on `code`; the message is for people.
 *
 * @example
 * if (error instanceof StatbookError && error.code === 'OUT_OF_RANGE') reply('Not enough coins.');
 */
export class StatbookError extends Error {
  override readonly name: string = 'StatbookError';
  readonly code: ErrorCode;
  /** The path that was refused. */
  declare readonly path?: string;
  /** The subject that was being read or written. */
  declare readonly id?: string;
  /** The bound, threshold or limit that was passed. */
  declare readonly limit?: number;
  /** What arrived, or what the value would have become. */
  declare readonly actual?: unknown;
  /** When the cooldown that refused a write ends, as ISO 8601 text. */
  declare readonly retryAt?: string;

  constructor(code: ErrorCode, message: string, { cause, ...details }: ErrorDetails = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    Object.assign(this, Object.fromEntries(Object.entries(details).filter(([, value]) => value !== undefined)));
    Object.defineProperty(this, BRAND, { value: true });
  }

  // One program can hold both the ES module and the CommonJS build; an error of either is this class.
  static override [Symbol.hasInstance]<T>(this: { prototype: T }, value: unknown): value is T {
    // A subclass inherits this method, but not every error is one of its own.
    if (this !== (StatbookError as unknown)) return Function.prototype[Symbol.hasInstance].call(this, value);
    return typeof value === 'object' && value !== null && BRAND in value;
  }
}

/** What an action gives, or undefined if it is refused. Any other error is thrown. */
export function unlessRefused<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof StatbookError) return undefined;
    throw error;
  }
}

/** Whether a check passes. Only a refusal counts as failing it. */
export function passes(check: () => unknown): boolean {
  return unlessRefused(() => [check()]) !== undefined;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** The code of an error from the system or a driver, such as `ENOENT`. Empty if it has none. */
export function codeOf(error: unknown): string {
  const code = (error as { code?: unknown } | null | undefined)?.code;
  return typeof code === 'string' ? code : '';
}
