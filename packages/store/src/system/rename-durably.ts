import { open, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { codeOf } from '@statbook/core/internal/validation';
import { sleep } from './timers.js';

// On Windows, a virus scanner or an indexer holds a new file for a moment.
const TRANSIENT_ERRORS = ['EPERM', 'EACCES', 'EBUSY'];
const RETRY_DELAYS_MS = [10, 30, 100, 300, 1000];

async function renameWithRetries(from: string, to: string): Promise<void> {
  for (const delayMs of RETRY_DELAYS_MS) {
    try {
      return await rename(from, to);
    } catch (error) {
      if (!TRANSIENT_ERRORS.includes(codeOf(error))) throw error;
      await sleep(delayMs);
    }
  }
  await rename(from, to);
}

/** Makes a new name in the folder last through a power cut, on the systems that can open a folder. */
async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}

/** Gives a finished file its name, in place of any file that had it. */
export async function renameDurably(temporary: string, path: string): Promise<void> {
  await renameWithRetries(temporary, path);
  await syncFolder(dirname(path));
}
