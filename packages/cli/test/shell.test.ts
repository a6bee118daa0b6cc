import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { run } from '../src/run.js';
import { quoteWord, splitWords } from '../src/shell/words.js';
import { arcade } from './arcade.js';
import { BIN } from './cli.js';

test('words split as in a POSIX shell', () => {
  expect(splitWords(` a  'b c'd "e \\" f" g\\ h '' *.x`).words).toEqual(['a', 'b cd', 'e " f', 'g h', '', '*.x']);
  expect(splitWords(`get 'Ann L`)).toMatchObject({ typed: `'Ann L`, hasOpenQuote: true });
  expect(splitWords(quoteWord(`it's "odd" \\`)).words).toEqual([`it's "odd" \\`]);
});

test('piped commands run in order, and stop at the first that fails', async () => {
  const { cli, json } = await arcade();
  const input = `# a comment\n\nstatbook add player 'Ann Lee' stats.coins=2\r\nfind player\napply\nadd player b stats.coins=1\n`;
  const { status, stdout, stderr } = await cli('shell', { input });
  expect([status, stdout]).toEqual([1, 'stats.coins\t0\t2\nAnn Lee\n']);
  expect(stderr).toMatch(/Standard input holds the shell's commands/);
  expect(await json('count player')).toBe(1);
});

test('at a terminal it completes, asks, survives mistakes and Ctrl-C, and keeps history', async () => {
  const { db, file, json } = await arcade({ otter: 5 });
  const history = file('history', 'count player\n');
  const stdin = Object.assign(new PassThrough(), { isTTY: true });
  const stdout = Object.assign(new PassThrough(), { isTTY: true, columns: 200 });
  let shown = '';
  stdout.on('data', (chunk) => (shown += chunk));
  const press = async (keys: string, expected: RegExp) => {
    shown = '';
    stdin.write(keys);
    await expect.poll(() => shown, { timeout: 60_000, interval: 5 }).toMatch(expected);
  };
  const env = { STATBOOK_DB: db, STATBOOK_HISTORY: history, NO_COLOR: '1' };
  const status = run(['shell'], { ...process, stdin, stdout, stderr: stdout, env } as never);

  await press('', /statbook>/);
  await press('\x1b[A', /count player/);
  await press('\x03', /statbook>/);
  await press('nonsense\r', /Unknown command[^]*statbook>/);
  await press('add player ot', /ot/);
  await press('\t', /ter /);
  await press('stats.co', /co/);
  await press('\t', /ins=/);
  await press('3\r', /stats.coins +5 +8[^]*statbook>/);
  await press('watch\r', /Watching/);
  await press('\x03', /statbook>/);
  await press('delete player otter\r', /Go on\?/);
  await press('y\r', /Erased[^]*statbook>/);
  stdin.write('\x04');
  expect(await status).toBe(0);
  expect(await json('count player')).toBe(0);
  expect(readFileSync(history, 'utf8')).toBe(
    'count player\nnonsense\nadd player otter stats.coins=3\nwatch\ndelete player otter\n',
  );
});

describe('completion', () => {
  test('offers commands, options, types, ids and paths', async () => {
    const { json } = await arcade({ ann: 1, anna: 1, bob: 1 });
    for (const [line, expected] of Object.entries({
      su: ['submit', 'summary'],
      'help schema ty': ['types'],
      '--json top pl': ['player'],
      'top player stats.xp --ti': ['--ties'],
      'top player stats.xp --ties ': ['shared', 'dense', 'first'],
      'top --limit 3 player stats.xp@': ['stats.xp@day', 'stats.xp@week'],
      'top player stats.xp --o': ['--offset', '--order'],
      'top player stats.xp --with stats.c': ['stats.coins', 'stats.credit'],
      li: ['list'],
      'list player --with stats.xp --with badges.v': ['badges.veteran'],
      'list player --among b': ['bob'],
      'merge player bob an': ['ann', 'anna'],
      'has player b': ['bob'],
      'get player ann': ['ann', 'anna'],
      'get player ann ': ['stats.', 'badges.', 'games.', 'items.'],
      "get player ann 'games.": ['games.pinball.', 'games.maze.', 'games.*.'],
      'add player ann stats.xp=1 items.v1.2.': ['items.v1.2.owned='],
      'set player --everyone badges.b': ['badges.banned=', 'badges.blue='],
      'count player --all badges.t': ['badges.team'],
      'get nobody x ': [],
      'get --db missing.db ': [],
      'init ': [],
    }))
      expect(await json(['completion', 'bash', '--line', `statbook ${line}`]), line).toEqual(expected);
  });

  test.skipIf(process.platform === 'win32')('works in bash', async () => {
    const { processOptions, text } = await arcade({ 'Ann Lee': 1, 'guild:7': 1 });
    const script = `statbook() { ${quoteWord(process.execPath)} ${quoteWord(BIN)} "$@"; }
      ${await text('completion bash')}
      try() { COMP_LINE=$1 COMP_POINT=\${#1}; _statbook statbook "$2"; echo "\${COMPREPLY[*]}"; }
      try 'statbook get player A' A; try 'statbook get player guild:' ''; try 'statbook top player stats.xp@w' @w`;
    expect(spawnSync('bash', ['-c', script], { ...processOptions, encoding: 'utf8' }).stdout).toBe(
      'Ann\\ Lee\n7\n@week\n',
    );
  });
});
