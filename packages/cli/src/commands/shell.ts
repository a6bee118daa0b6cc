import { describeTarget } from '@statbook/store/internal';
import { readLines } from '../input/lines.js';
import { defineCommand } from '../session/command.js';
import { EXIT, reportError, usageError } from '../session/errors.js';
import type { Host } from '../session/host.js';
import { openBook } from '../session/open-book.js';
import type { Session } from '../session/session.js';
import { Prompt } from '../shell/prompt.js';
import { splitWords } from '../shell/words.js';
import { ENTRIES } from './index.js';

function hostWithin({ host, target }: Session, prompt: Prompt | undefined): Host {
  return {
    get stdin(): never {
      throw usageError("Standard input holds the shell's commands, so no command in it can read it.");
    },
    stdout: host.stdout,
    stderr: host.stderr,
    env: { ...host.env, STATBOOK_DB: target },
    ask: async (question) => prompt?.ask(question),
    interrupted: () => (prompt ?? host).interrupted(),
  };
}

async function runLine(line: string, host: Host, { json, run }: Session): Promise<number> {
  const { words, hasOpenQuote } = splitWords(line);
  if (hasOpenQuote) return reportError(usageError('A quote is not closed.'), host, json);
  // Examples can be pasted as they stand.
  const command = words[0] === 'statbook' ? words.slice(1) : words;
  return run(json ? ['--json', ...command] : command, host);
}

export default defineCommand({
  takes: {},
  details:
    'Type commands without "statbook"; * needs no quotes. Tab completes commands, ids and paths, and Ctrl-D leaves. ' +
    'Commands that are piped in stop at the first that fails.',
  examples: ['statbook shell --db game.db', 'statbook shell < commands.txt'],

  async run(_given, session) {
    const isInteractive = session.host.stdin.isTTY === true && session.screen.isTerminal;
    const book = await openBook(session);
    if (isInteractive)
      session.remark(`${describeTarget(session.target)}: "help" lists commands, Tab completes, Ctrl-D leaves.`);
    const prompt = isInteractive ? new Prompt(session, book, ENTRIES) : undefined;
    session.defer(() => prompt?.close());

    const host = hostWithin(session, prompt);
    for await (const line of prompt?.commands(`${session.screen.paint.cyan('statbook>')} `) ??
      readLines('-', session)) {
      if (/^\s*(exit|quit)\s*$/.test(line)) return;
      if (/^\s*(#|$)/.test(line)) continue;
      const status = await runLine(line, host, session);
      session.hasFailed = status !== EXIT.done && !isInteractive;
      if (session.hasFailed) return;
    }
  },
});
