import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { BIN } from './cli.js';

/** The built command as a process that goes on running, and is killed if the test leaves it. */
export function start(words: string[], options: { cwd: string; env: NodeJS.ProcessEnv }) {
  const child = spawn(process.execPath, [BIN, ...words], options);
  const closed = once(child, 'close').then(([status]) => status);
  onTestFinished(async () => void (child.kill('SIGKILL'), await closed));
  const reader = (input: NodeJS.ReadableStream) => {
    const lines = createInterface({ input })[Symbol.asyncIterator]();
    return async () => (await lines.next()).value;
  };
  return { child, closed, nextLine: reader(child.stdout), nextRemark: reader(child.stderr) };
}
