import { accessSync, constants, existsSync, realpathSync, statSync } from 'node:fs';
import { StatbookError } from '@statbook/core';
import { codeOf } from '@statbook/core/internal/validation';

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

/**
 * Another user who reads a book while nobody has it open makes its log and index, and cannot remove them again.
 * SQLite then blames the book. Any other error is left as it is.
 */
export function blameFileBeside(error: unknown, path: string, bookName: string): unknown {
  if (!(error instanceof StatbookError) || !/^SQLITE_(READONLY|CANTOPEN)/.test(codeOf(error.cause))) return error;
  if (!isWritable(path)) return error;
  const [log, index] = [`${realpathSync(path)}-wal`, `${realpathSync(path)}-shm`];
  const blocked = [log, index].filter((name) => existsSync(name) && !isWritable(name));
  if (blocked.length === 0) return error;
  const hasWrites = blocked.includes(log) && statSync(log).size > 0;
  const remedy = hasWrites
    ? 'The log holds recent writes, so do not delete it'
    : 'Or stop every program that uses the book, and delete what is named here';
  const message = `${bookName} cannot be written, because this user may not write ${blocked.map((name) => JSON.stringify(name)).join(' or ')}, which another user has left. Give this user the right with "chown" or "chmod", and open the book again. ${remedy}.`;
  return new StatbookError(error.code, message, { cause: error.cause });
}
