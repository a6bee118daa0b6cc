import { closeSync, mkdtempSync, openSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { StatbookError } from '@statbook/core';
import { codeOf } from '@statbook/core/internal/validation';
import { open } from '@statbook/store';
import { describeTarget } from '@statbook/store/internal';
import type { Session } from '../session/session.js';

async function isVacant(target: string): Promise<boolean> {
  try {
    // Creating the file claims its name, so two demos cannot both find it free.
    if (!target.includes('://') && target !== ':memory:') closeSync(openSync(target, 'wx'));
    await (await open(target, { readOnly: true })).close();
    return false;
  } catch (error) {
    if (error instanceof StatbookError && error.code === 'NOT_FOUND') return true;
    // For a folder that is missing, opening the book has the better message.
    if (codeOf(error) === 'ENOENT') return true;
    if (codeOf(error) === 'EEXIST') return false;
    throw error;
  }
}

/** A place that holds no book: that of `--db`, or else a folder that goes when the command ends. Never `STATBOOK_DB`. */
export async function claimTarget(session: Session): Promise<string> {
  if (session.options.db === undefined) {
    const folder = mkdtempSync(join(tmpdir(), 'statbook-demo-'));
    session.defer(() => rmSync(folder, { recursive: true, force: true }));
    return join(folder, 'arcade.db');
  }
  const { target } = session;
  if (await isVacant(target)) return target;
  const message = `${describeTarget(target)} exists, and the demo never touches a book. Give --db a new name, or see this one with "statbook dashboard".`;
  throw new StatbookError('CONDITION_FAILED', message);
}
