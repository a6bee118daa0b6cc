import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { defineConfig } from 'tsdown';

/** Bundled into the library, since they are ES modules only, which not every host of CommonJS can `require`. */
const IN_LIBRARY = ['stream-chain', 'stream-json'];

/** Bundled into the command, since loading them file by file would cost more than its work does. */
const IN_CLI = [
  'commander',
  'fast-string-truncated-width',
  'fast-string-width',
  'kysely',
  'picocolors',
  'zod',
  ...IN_LIBRARY,
];

function licenceOf(name: string): string {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
}

export default defineConfig([
  {
    entry: ['src/*.ts'],
    outDir: 'dist/lib',
    format: ['esm', 'cjs'],
    target: 'node20',
    dts: { tsconfig: 'tsconfig.json' },
    // A book is an AsyncDisposable, which no compiler's default library declares yet.
    banner: { dts: '/// <reference lib="esnext.disposable" />' },
    copy: [{ from: 'packages/core/schema.json', to: 'dist' }],
    deps: { onlyBundle: IN_LIBRARY },
    hooks: { 'build:done': () => writeFileSync('dist/lib/LICENSES.txt', IN_LIBRARY.map(licenceOf).join('\n\n')) },
  },
  {
    entry: ['packages/cli/src/statbook.ts'],
    name: 'cli',
    outDir: 'dist/cli',
    target: 'node20',
    // Both shorten the start of every command: Node.js sets up no loader for ES modules, and reads half as much text.
    format: 'cjs',
    minify: { mangle: false, compress: false },
    outExtensions: () => ({ js: '.js' }),
    outputOptions: { dynamicImportInCjs: false },
    dts: false,
    deps: { alwaysBundle: [/^zod\/mini/, /^kysely/], onlyBundle: IN_CLI },
    hooks: {
      'build:done'() {
        writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
        writeFileSync('dist/cli/LICENSES.txt', IN_CLI.map(licenceOf).join('\n\n'));
      },
    },
  },
]);
