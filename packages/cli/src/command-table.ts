import type { Command } from './command.js';

export interface Entry {
  /** One word, or two for a command of a family such as `schema`. */
  readonly name: string;
  readonly summary: string;
  /** Only the command that runs is loaded, which keeps each one quick to start. */
  readonly load: () => Promise<{ default: Command }>;
}

const entry = (name: string, summary: string, load: Entry['load']): Entry => ({ name, summary, load });

/** Every command, under its heading in help. The command line, the shell, completion and the docs all read this. */
export const COMMAND_TABLE: Readonly<Record<string, readonly Entry[]>> = {
  'Set up': [entry('init', 'Make a book from a schema file', () => import('./commands/init.js'))],
  Files: [],
};

export const ENTRIES: readonly Entry[] = Object.values(COMMAND_TABLE).flat();

/** What help says of the first word of two-word commands. */
export const FAMILIES: Readonly<Record<string, string>> = { schema: 'Show or change the schema' };
