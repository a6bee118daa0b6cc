import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import tsconfig from './tsconfig.base.json' with { type: 'json' };

// Tests run on the source of the other packages, found through the same paths as the compiler's.
const alias = Object.entries(tsconfig.compilerOptions.paths).map(([name, [path = '']]) => ({
  find: new RegExp(`^${name.replace('*', '(.*)')}$`),
  replacement: fileURLToPath(new URL(path, import.meta.url)).replace('*', '$1'),
}));

// nx sets the one and a shell may set the other. Programs under test would change their output, or warn of the clash.
delete process.env['FORCE_COLOR'];
delete process.env['NO_COLOR'];

export default defineConfig({
  resolve: { alias },
  // Generous, since tests start real processes and servers, and no test asserts on time.
  test: { testTimeout: 120_000, hookTimeout: 120_000 },
});
