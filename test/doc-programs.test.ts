// A fence marked `ts` is a whole program, and a comment after a `console.log(…)` is a line that it prints.
// A fence marked `ts fragment` is not run.
import { execFile } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import ts from 'typescript';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from './checkout.js';
import { METHOD_EXAMPLES } from './doc-comments.js';
import { fencesOf, PAGES } from './markdown.js';

const project = mkdtempSync(join(tmpdir(), 'statbook-docs-'));
const fences = PAGES.flatMap(fencesOf);
const programs = [...fences.filter(({ language }) => language === 'ts'), ...METHOD_EXAMPLES].map((fence, index) => ({
  ...fence,
  file: join(project, `program-${index}`),
}));
let compiler: ts.Program;

beforeAll(() => {
  mkdirSync(join(project, 'node_modules'));
  symlinkSync(ROOT, join(project, 'node_modules/statbook'), 'junction');
  for (const { file, code } of programs) writeFileSync(`${file}.mts`, code);
  compiler = ts.createProgram(
    programs.map(({ file }) => `${file}.mts`),
    {
      strict: true,
      noUncheckedIndexedAccess: true,
      skipLibCheck: true,
      module: ts.ModuleKind.NodeNext,
      target: ts.ScriptTarget.ES2023,
      lib: ['lib.es2023.d.ts'],
      types: ['node'],
      typeRoots: [join(ROOT, 'node_modules/@types')],
    },
  );
  compiler.emit();
});
afterAll(() => rmSync(project, { recursive: true }));

test('there are programs, and none escapes under another name', () => {
  expect(programs).not.toEqual([]);
  const unrun = fences.filter(({ language = '' }) => /^(js|javascript|typescript|ts (?!fragment$).*)$/.test(language));
  expect(unrun.map(({ place }) => place)).toEqual([]);
});

test('every method of Book and Records has an example that shows its result', () => {
  expect(METHOD_EXAMPLES).not.toEqual([]);
  expect(METHOD_EXAMPLES.filter(({ code }) => !code.includes('assert.deepEqual')).map(({ place }) => place)).toEqual(
    [],
  );
});

describe.concurrent.each(programs)('$place', ({ file, code }) => {
  test('compiles', () => {
    const faults = ts.getPreEmitDiagnostics(compiler, compiler.getSourceFile(`${file}.mts`));
    expect(faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  });

  test('runs in an empty folder, and prints what it says', async () => {
    mkdirSync(file);
    const options = { cwd: file, env: { ...process.env, FORCE_COLOR: '0' }, timeout: 100_000 };
    const { stdout, stderr } = await promisify(execFile)(process.execPath, [`${file}.mjs`], options);
    expect(stderr).toBe('');

    let unread = stdout.split('\n');
    for (const [, promised = ''] of code.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)) {
      expect(unread).toContain(promised);
      unread = unread.slice(unread.indexOf(promised) + 1);
    }
  });
});
