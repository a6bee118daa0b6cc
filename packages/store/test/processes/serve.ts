import { StatbookError } from '@statbook/core';

type Commands = Record<string, (...args: never[]) => unknown>;

/** Tells the parent something unasked. Resolves once the message would survive a kill. */
export const note = (said: unknown) => new Promise((resolve) => process.send?.({ note: said }, resolve));

/** Makes this process a `Child`: it runs the commands that its parent sends, and ends when the parent does. */
export function serve(commands: Commands) {
  process.on('disconnect', () => process.exit());
  process.on('message', async ({ call, command, args }: { call: number; command: string; args: never[] }) => {
    try {
      const answer = command === 'ready' ? undefined : await commands[command](...args);
      process.send?.({ call, answer });
    } catch (error) {
      const { message, stack } = error as Error;
      process.send?.({
        call,
        error: { code: error instanceof StatbookError ? error.code : undefined, message, stack },
      });
    }
  });
}
