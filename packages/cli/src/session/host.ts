import type { Readable } from 'node:stream';
import type { OutputStream } from '../output/screen.js';
import { isClosedPipe } from './errors.js';

/** What a command runs in: the process, or the shell. */
export interface Host {
  readonly stdin: Readable & { readonly isTTY?: boolean };
  readonly stdout: OutputStream;
  readonly stderr: OutputStream;
  readonly env: Readonly<Record<string, string | undefined>>;
  /** The answer to a question, or undefined where there is nobody to ask. */
  ask(question: string): Promise<string | undefined>;
  /** Resolves when a command that runs until it is stopped should stop. */
  interrupted(): Promise<void>;
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

async function ask(question: string): Promise<string | undefined> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) return undefined;
  const { createInterface } = await import('node:readline');
  const prompt = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await new Promise<string | undefined>((resolve) => {
    prompt.on('close', () => resolve(undefined)).question(question, resolve);
  });
  prompt.close();
  // Ctrl-C and Ctrl-D leave the cursor after the question.
  if (answer === undefined) process.stderr.write('\n');
  return answer ?? '';
}

function interrupted(): Promise<void> {
  return new Promise((resolve) => {
    // Once the listeners are gone, a second Ctrl-C ends a process that is slow to stop.
    const stop = (): void => {
      for (const signal of STOP_SIGNALS) process.off(signal, stop);
      resolve();
    };
    for (const signal of STOP_SIGNALS) process.on(signal, stop);
    process.stdout.once('error', stop);
  });
}

/** A reader that has gone away loses the rest of the output, but the work is still finished. */
function onOutputError(error: Error): void {
  if (isClosedPipe(error)) return;
  process.stderr.write(`error: Cannot write the output: ${error.message}\n`);
  process.once('exit', () => (process.exitCode = 1));
}

export function processHost(): Host {
  process.stdout.on('error', onOutputError);
  // There is nowhere left to report that standard error has failed.
  process.stderr.on('error', () => undefined);
  return {
    // Standard input is costly to set up, and few commands read it.
    get stdin() {
      return process.stdin;
    },
    stdout: process.stdout,
    stderr: process.stderr,
    env: process.env,
    ask,
    interrupted,
  };
}
