import { CommanderError } from 'commander';
import { EXIT, reportError, usageError } from './errors.js';
import type { Host } from './host.js';
import { createProgram } from './program.js';
import { Session, type SessionOptions } from './session.js';

/** Words the parser's complaint as our own messages are worded. */
function fromParser({ code, message }: CommanderError, words: readonly string[]): Error {
  if (code === 'commander.help') return usageError('Name a command.');
  const [fault = '', guess] = message.replace(/^error: /, '').split('\n');
  const sentence = `${fault.charAt(0).toUpperCase()}${fault.slice(1).replace(/\.$/, '')}.`;
  const isOfProgram = code === 'commander.unknownCommand' || words[0]?.startsWith('-');
  const help = isOfProgram
    ? 'statbook help'
    : `statbook help ${words.slice(0, words[0] === 'schema' ? 2 : 1).join(' ')}`;
  return usageError(`${sentence} ${guess?.slice(1, -1) ?? `See "${help}".`}`);
}

/** Runs one command line, and gives its exit status. It never throws. */
export async function run(line: readonly string[], host: Host): Promise<number> {
  const words = line.length === 0 || line[0] === 'help' ? [...line.slice(1), '--help'] : line;
  let status: number = EXIT.done;
  const program = createProgram(host, async (command, given) => {
    const session = new Session(host, program.opts<SessionOptions>());
    try {
      await command.run(given, session);
    } finally {
      await session.close();
    }
    if (session.hasFailed) status = EXIT.failed;
  });
  try {
    await program.parseAsync(words, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return EXIT.done;
    const json = program.opts<SessionOptions>().json === true;
    return reportError(error instanceof CommanderError ? fromParser(error, words) : error, host, json);
  }
}
