import { CommanderError } from 'commander';
import { ENTRIES, FAMILIES } from './commands/index.js';
import { createProgram } from './program.js';
import { EXIT, reportError, usageError } from './session/errors.js';
import type { Host } from './session/host.js';
import { Session, type SessionOptions } from './session/session.js';

/** Words the parser's complaint as our own messages are worded. `words` are the line, less the options of the book. */
function fromParser({ code, message }: CommanderError, words: readonly string[]): Error {
  const names = [...ENTRIES.map(({ name }) => name), ...Object.keys(FAMILIES)];
  const topic = names.find((name) => `${words.join(' ')} `.startsWith(`${name} `));
  const seeHelp = `See "statbook help${topic === undefined ? '' : ` ${topic}`}".`;
  if (code === 'commander.help') return usageError(`Name a command. ${seeHelp}`);
  const [, fault = '', guess] = /^error: (.*?)\.?(?:\n\((Did you mean.*)\))?$/s.exec(message) ?? [];
  return usageError(`${fault.charAt(0).toUpperCase()}${fault.slice(1)}. ${guess ?? seeHelp}`);
}

/** Runs one command line, and gives its exit status. It never throws. */
export async function run(line: readonly string[], host: Host): Promise<number> {
  let status: number = EXIT.done;
  const program = createProgram(host, async (command, given) => {
    const session = new Session(host, program.opts<SessionOptions>(), run);
    try {
      await command.run(given, session);
    } finally {
      await session.close();
    }
    if (session.hasFailed) status = EXIT.failed;
  });
  try {
    await program.parseAsync(line.length === 0 ? ['--help'] : line, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return EXIT.done;
    const json = program.opts<SessionOptions>().json === true;
    return reportError(error instanceof CommanderError ? fromParser(error, program.args) : error, host, json);
  }
}
