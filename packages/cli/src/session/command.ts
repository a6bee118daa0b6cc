import type { Session } from './session.js';

/** What tab completion offers for a value. Files are the default of every shell, so they need no kind. */
export type Completion = 'type' | 'id' | 'path' | 'assignment';

interface ParameterOptions {
  readonly choices?: readonly string[];
  readonly completes?: Completion;
}

/** An argument or option, and how to read it as a `T`. */
export interface Parameter<T = unknown> extends ParameterOptions {
  /** As help shows it: `<id>`, `[file...]`, `--limit <n>`. */
  readonly syntax: string;
  readonly help: string;
  /** Takes a word for each time that it was given. */
  readonly read: (words: string[]) => T;
}

export type Parameters = Readonly<Record<string, Parameter>>;
export type Given<P extends Parameters> = { readonly [Name in keyof P]: ReturnType<P[Name]['read']> };

export interface Command<P extends Parameters = Parameters> {
  /** The arguments in order, and the options. `--db` and `--json` belong to every command. */
  readonly takes: P;
  /** Replaces the usage line that follows from `takes`. */
  readonly usage?: string;
  /** What help says after the command's summary. */
  readonly details?: string;
  /** Whole command lines, at least one. */
  readonly examples: readonly [string, ...string[]];
  run(given: Given<P>, session: Session): Promise<void>;
}

/** A command as the table of commands lists it. */
export interface Entry {
  /** One word, or two for a command of a family such as `schema`. */
  readonly name: string;
  readonly summary: string;
  /** Only the command that runs is loaded, which keeps each one quick to start. */
  readonly load: () => Promise<{ default: Command }>;
}

/** Types `run` by what the command takes. */
export function defineCommand<P extends Parameters>(command: Command<P>): Command {
  return command;
}

export const isOption = ({ syntax }: Parameter): boolean => syntax.startsWith('--');

/** `<name>`: an argument that must be there. */
export function required(syntax: string, help: string, extras?: ParameterOptions): Parameter<string> {
  return { syntax, help, ...extras, read: ([word = '']) => word };
}

/** `[name]` or `--name <value>`. Of an option given twice, the last counts. */
export function optional(syntax: string, help: string, extras?: ParameterOptions): Parameter<string | undefined> {
  return { syntax, help, ...extras, read: (words) => words.at(-1) };
}

/** `<name...>`, `[name...]`, or `--name <value>` as often as wanted. */
export function repeated(syntax: string, help: string, extras?: ParameterOptions): Parameter<string[]> {
  return { syntax, help, ...extras, read: (words) => words };
}

/** `--name`: true if it was given. */
export function toggle(syntax: string, help: string): Parameter<boolean> {
  return { syntax, help, read: (words) => words.length > 0 };
}

/** `--name <value>`, with one of a few values. */
export function choice<const Choice extends string>(
  syntax: string,
  help: string,
  choices: readonly Choice[],
): Parameter<Choice | undefined> {
  return { syntax, help, choices, read: (words) => choices.find((one) => one === words.at(-1)) };
}
