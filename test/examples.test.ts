import { execFile } from 'node:child_process';
import { basename } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { filesIn, read, ROOT } from './checkout.js';

const examples = filesIn('examples', '.ts').map((path) => basename(path, '.ts'));

test.concurrent.each(examples)('%s prints what examples/output says', async (name) => {
  const words = ['--import', 'jiti/register', `examples/${name}.ts`];
  const env = { ...process.env, FORCE_COLOR: '0' };
  const printed = await promisify(execFile)(process.execPath, words, { cwd: ROOT, env, timeout: 100_000 });
  expect(printed).toEqual({ stdout: read(`examples/output/${name}.txt`), stderr: '' });
});

test('the README lists every example', () => {
  const listed = [...read('examples/README.md').matchAll(/\]\(([\w-]+)\.ts\)/g)].map(([, name]) => name);
  expect(listed.sort()).toEqual(examples.sort());
});
