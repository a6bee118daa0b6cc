import { defineConfig } from 'tsdown';

export default defineConfig([
  {
    entry: ['src/*.ts'],
    outDir: 'dist/lib',
    format: ['esm', 'cjs'],
    target: 'node20',
    dts: { tsconfig: 'tsconfig.json' },
    copy: [{ from: 'packages/core/schema.json', to: 'dist' }],
  },
  {
    entry: ['packages/cli/src/statbook.ts'],
    name: 'cli',
    outDir: 'dist/cli',
    target: 'node20',
    fixedExtension: false,
    dts: false,
    // Loading these file by file would cost each command more than its work does.
    deps: { alwaysBundle: [/^zod/, /^kysely/], onlyBundle: false },
    // Its default build requires its parts in a way that no bundler follows.
    alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  },
]);
