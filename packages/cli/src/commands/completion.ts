import { homedir } from 'node:os';
import { open } from '@statbook/store';
import { defineCommand, optional, required } from '../session/command.js';
import { complete } from '../shell/complete.js';
import { SCRIPTS } from '../shell/scripts.js';
import { splitWords } from '../shell/words.js';
import { ENTRIES } from './index.js';

export default defineCommand({
  takes: {
    shell: required('<shell>', 'the shell', { choices: [...SCRIPTS.keys()] }),
    line: optional('--line <line>', "print the ways to finish this line's last word, as the script asks"),
  },
  details: 'It completes commands and options, and from the book, record types, ids and paths.',
  examples: [
    'source <(statbook completion bash)',
    'source <(statbook completion zsh)',
    'statbook completion fish > ~/.config/fish/completions/statbook.fish',
  ],

  async run({ shell, line }, session) {
    if (line === undefined) {
      const script = SCRIPTS.get(shell) ?? '';
      session.print(script, () => [script]);
      return;
    }
    const { words, typed } = splitWords(line);
    const last = typed === '' ? '' : (words.pop() ?? '');
    const found = await complete(ENTRIES, words.slice(1), last, async (db) => {
      const book = await open(db?.replace(/^~(?=\/)/, homedir) ?? session.target);
      session.defer(() => book.close());
      return book;
    });
    session.print(found, () => found);
  },
});
