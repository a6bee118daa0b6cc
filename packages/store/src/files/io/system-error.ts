import { StatbookError } from '@statbook/core';
import { codeOf, messageOf } from '@statbook/core/internal/validation';

const REASONS: Readonly<Record<string, string>> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied, or another program has it open',
  EBUSY: 'another program has it open',
  EISDIR: 'it is a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would pass the limit on the size of a file',
  EROFS: 'the disk is read-only',
};

/** A failed system call as a StatbookError. Any other error stays as it is. */
export function toStatbookError(error: unknown, action: 'read' | 'write', name: string): unknown {
  const code = codeOf(error);
  if (code === '' || !('syscall' in (error as Error))) return error;
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    const reason = action === 'read' ? 'there is no such file' : 'its folder does not exist';
    return new StatbookError('NOT_FOUND', `Cannot ${action} ${name}: ${reason}.`, { cause: error });
  }
  const message = `Cannot ${action} ${name}: ${REASONS[code] ?? messageOf(error)}.`;
  return new StatbookError('STORAGE', message, { cause: error });
}
