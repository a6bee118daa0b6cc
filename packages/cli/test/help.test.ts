import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PAGE, withReference } from '../scripts/reference.js';
import { ENTRIES } from '../src/commands/index.js';
import { createProgram } from '../src/program.js';
import { splitWords } from '../src/shell/words.js';
import { sandbox } from './cli.js';

test('docs/cli.md is the real help; "npm run docs -w @statbook/cli" writes it again', async () => {
  const { text } = sandbox();
  const page = readFileSync(PAGE, 'utf8').replaceAll('\r\n', '\n');
  expect(page).toBe(await withReference(page, (words) => text(['help', ...words])));
});

test('every command file is in the table', () => {
  const files = readdirSync(new URL('../src/commands', import.meta.url)).filter((name) => name !== 'index.ts');
  expect(ENTRIES.map(({ name }) => `${name.replace(' ', '-')}.ts`).sort()).toEqual(files.sort());
});

test.each(ENTRIES)('every example of $name parses as that command', async ({ load }) => {
  const { default: command } = await load();
  for (const example of command.examples) {
    const [line = ''] = example.slice(example.lastIndexOf('statbook ')).split(/ [<>|] |\)$/);
    let chosen;
    await createProgram(process as never, async (parsed) => void (chosen = parsed)).parseAsync(
      splitWords(line).words.slice(1),
      { from: 'user' },
    );
    expect(chosen, example).toBe(command);
  }
});

describe('wrong usage exits with 2, and says the way out', () => {
  test.each([
    ['tpo player', /Did you mean top/],
    ['get player', /Missing required argument 'id'.*statbook help get/],
    ['--db x.db get player', /statbook help get/],
    ['schema apply', /statbook help schema apply/],
    ['schema', /statbook help schema/],
    ['top player stats.xp --limt 3', /Did you mean --limit/],
    ['top player stats.xp --limit 1.5', /whole number/],
    ['top player stats.xp --ties fair', /shared, dense, first/],
    ['top player stats.xp --around a --after b', /not both/],
    ['top player stats.xp --offset 0 --after b', /--after or --offset, not both/],
    ['top player stats.xp --offset 5 --around a', /--around or --offset, not both/],
    ['top player stats.xp --offset -1', /whole number/],
    ['count player extra', /Too many arguments/],
    ['add player p1', /at least one path=value/],
    ['add player stats.xp=1', /an id/],
    ['add player p1 stats.xp 5', /<path>=<value>/],
    ['add player p1 stats.xp=1 --reason --dry-run', /needs a value/],
    ['completion csh', /bash, zsh, fish/],
    ['help nonsense', /Unknown command/],
  ])('%s', async (line, message) => {
    expect(await sandbox().error(line)).toMatchObject({ code: 'USAGE', message: expect.stringMatching(message) });
  });

  test('an empty book name does not fall through to another book', async () => {
    const { error } = sandbox();
    expect((await error(['count', 'player', '--db', ''])).code).toBe('USAGE');
    expect((await error('count player', { env: { STATBOOK_DB: '' } })).code).toBe('USAGE');
  });
});
