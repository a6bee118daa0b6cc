import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { codeOf, messageOf } from '@statbook/core/internal/validation';
import type { Session } from '../session/session.js';

export const HISTORY_LINES = 1000;
const OWNER_ONLY = { mode: 0o600 };

/** The lines typed in earlier shells. A file that cannot be used is remarked on once, and the shell goes on without. */
export class HistoryFile {
  readonly #session: Session;
  #path: string;

  constructor(session: Session) {
    this.#session = session;
    this.#path = session.host.env['STATBOOK_HISTORY'] ?? join(homedir(), '.statbook_history');
  }

  /** Newest first. */
  read(): string[] {
    if (this.#path === '') return [];
    try {
      const lines = readFileSync(this.#path, 'utf8').split('\n').filter(Boolean);
      const kept = lines.slice(-HISTORY_LINES);
      if (lines.length > 2 * HISTORY_LINES) writeFileSync(this.#path, `${kept.join('\n')}\n`);
      return kept.reverse();
    } catch (error) {
      if (codeOf(error) !== 'ENOENT') this.#giveUp(error);
      return [];
    }
  }

  add(line: string): void {
    // The URL of a database may hold its password.
    if (this.#path === '' || line.trim() === '' || line.includes('://')) return;
    try {
      appendFileSync(this.#path, `${line}\n`, OWNER_ONLY);
    } catch (error) {
      this.#giveUp(error);
    }
  }

  #giveUp(error: unknown): void {
    this.#session.remark(`History will not be kept: ${messageOf(error)}`);
    this.#path = '';
  }
}
