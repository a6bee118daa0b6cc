import { StatbookError } from '@statbook/core';
import { safeJson, safeLines } from '../output/safe-text.js';
import { type Screen, screenOf } from '../output/screen.js';
import { usageError } from './errors.js';
import type { Host } from './host.js';

const DEFAULT_BOOK = 'statbook.db';

export interface SessionOptions {
  readonly db?: string;
  readonly json?: boolean;
}

/** One run of one command: where its book is, how it answers, and what it must let go of. */
export class Session {
  readonly host: Host;
  readonly options: SessionOptions;
  readonly screen: Screen;
  /** Runs another command line, as the shell does, and gives its exit status. */
  readonly run: (line: readonly string[], host: Host) => Promise<number>;
  /** Set by a command that has printed its answer, and must still exit with 1. */
  hasFailed = false;
  readonly #cleanups: (() => Promise<void> | void)[] = [];

  constructor(host: Host, options: SessionOptions, run: Session['run']) {
    this.run = run;
    this.host = host;
    this.options = options;
    this.screen = screenOf(host.stdout, host.env);
  }

  get json(): boolean {
    return this.options.json === true;
  }

  /** The path or URL of the book. */
  get target(): string {
    const target = this.options.db ?? this.host.env['STATBOOK_DB'] ?? DEFAULT_BOOK;
    // An unset variable in a script must not fall through to another book.
    if (target.trim() === '') throw usageError('--db or STATBOOK_DB is empty. Give a file or a postgres:// URL.');
    return target;
  }

  /** Prints the answer: `result` with `--json`, and else the lines of `view`, which passes users' text through `safe`. */
  print(result: unknown, view: (screen: Screen) => readonly string[]): void {
    const lines = this.json ? [safeJson(result)] : view(this.screen);
    if (lines.length > 0) this.host.stdout.write(`${lines.join('\n')}\n`);
  }

  /** Says something that is not the answer, on standard error. */
  remark(text: string): void {
    const { stderr, env } = this.host;
    stderr.write(`${screenOf(stderr, env).paint.dim(safeLines(text))}\n`);
  }

  /** A remark that puts into words what `--json` already shows, and so is left out with it. */
  note(text: string): void {
    if (!this.json) this.remark(text);
  }

  /**
   * Returns only if the user agrees to lose data: by `--yes`, or by answering on a terminal.
   *
   * @param loss Completes "This will …", as in "erase player p1".
   */
  async confirm(loss: string, yes: boolean): Promise<void> {
    if (yes) return;
    const answer = await this.host.ask(`This will ${safeLines(loss)}. Go on? [y/N] `);
    if (answer === undefined) throw usageError(`This will ${loss}. Pass --yes to go on.`);
    if (!/^y(es)?$/i.test(answer.trim()))
      throw new StatbookError('CONDITION_FAILED', 'Not confirmed, so nothing was changed.');
  }

  /** Runs when the command ends, however it ends, last in first out. */
  defer(cleanup: () => Promise<void> | void): void {
    this.#cleanups.push(cleanup);
  }

  async close(): Promise<void> {
    for (const cleanup of this.#cleanups.splice(0).reverse()) await cleanup();
  }
}
