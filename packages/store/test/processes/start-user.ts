import { onTestFinished } from 'vitest';
import type { OpenOptions } from '@statbook/store';
import { Child, type ChildOptions } from './child.js';

/** Starts a process that runs `user.ts`, and is killed when the test ends. */
export async function startUser(options?: ChildOptions): Promise<Child> {
  const child = await Child.start(new URL('./user.ts', import.meta.url), options);
  onTestFinished(async () => void (await child.kill()));
  return child;
}

/** The same, with a book open. */
export async function userOf(target: string, options: OpenOptions = {}, childOptions?: ChildOptions): Promise<Child> {
  const child = await startUser(childOptions);
  await child.call('open', target, options);
  return child;
}
