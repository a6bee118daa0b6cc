import { createInterface, type Interface } from 'node:readline/promises';
import type { Book } from '@statbook/store';
import type { Entry } from '../session/command.js';
import type { Session } from '../session/session.js';
import { complete, isUnfinished } from './complete.js';
import { HISTORY_LINES, HistoryFile } from './history-file.js';
import { splitWords } from './words.js';

async function completeLine(line: string, book: Book, entries: readonly Entry[]): Promise<[string[], string]> {
  const { words, typed } = splitWords(line);
  const last = typed === '' ? '' : (words.pop() ?? '');
  const found = await complete(entries, words, last, () => Promise.resolve(book));
  const spelled = found.map((word) => word.replace(/[\s'"\\]/g, '\\$&'));
  const [only, second] = spelled;
  return [only !== undefined && second === undefined && !isUnfinished(only) ? [`${only} `] : spelled, typed];
}

/** The terminal of an interactive shell: lines with history and completion, and what Ctrl-C means at each moment. */
export class Prompt {
  readonly #session: Session;
  readonly #reader: Interface;
  readonly #lines: AsyncIterator<string>;
  readonly #history: HistoryFile;
  #isClosed = false;
  #onInterrupt: (() => void) | undefined;

  constructor(session: Session, book: Book, entries: readonly Entry[]) {
    this.#session = session;
    this.#history = new HistoryFile(session);
    this.#reader = createInterface({
      input: session.host.stdin,
      output: session.host.stdout,
      history: this.#history.read(),
      historySize: HISTORY_LINES,
      completer: (line) => completeLine(line, book, entries),
    });
    // The iterator holds lines that are pasted while a command runs.
    this.#lines = this.#reader[Symbol.asyncIterator]();
    this.#reader.on('close', () => (this.#isClosed = true));
    // A command that does not wait for Ctrl-C is ended by it, as it would be outside the shell.
    this.#reader.on('SIGINT', () => (this.#onInterrupt ?? (() => process.kill(process.pid, 'SIGINT')))());
  }

  /** Commands, until Ctrl-D. Ctrl-C clears the line. */
  async *commands(prompt: string): AsyncGenerator<string> {
    for (;;) {
      const line = await this.#read(prompt, () => this.#clearLine());
      if (line === undefined) break;
      this.#history.add(line);
      yield line;
    }
    this.#session.host.stdout.write('\n');
  }

  /** Ctrl-C answers with nothing. */
  async ask(question: string): Promise<string> {
    const answer = await this.#read(question, () => {
      this.#clearLine();
      this.#reader.write('\n');
    });
    return answer ?? '';
  }

  interrupted(): Promise<void> {
    return new Promise((resolve) => {
      if (this.#isClosed) resolve();
      const stop = (): void => {
        this.#reader.off('close', stop);
        resolve();
      };
      this.#onInterrupt = stop;
      this.#reader.on('close', stop);
    });
  }

  close(): void {
    this.#reader.close();
  }

  #clearLine(): void {
    this.#reader.write(null, { ctrl: true, name: 'e' });
    this.#reader.write(null, { ctrl: true, name: 'u' });
  }

  async #read(prompt: string, onInterrupt: () => void): Promise<string | undefined> {
    this.#onInterrupt = onInterrupt;
    if (!this.#isClosed) {
      this.#reader.setPrompt(prompt);
      this.#reader.prompt(true);
    }
    const next = await this.#lines.next();
    this.#onInterrupt = undefined;
    return next.done ? undefined : next.value;
  }
}
