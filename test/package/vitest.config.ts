import { defineConfig } from 'vitest/config';

// An install may have to compile SQLite, twice when it is from git.
const TIMEOUT_MS = 30 * 60_000;

export default defineConfig({
  test: { include: ['test/package/*.test.ts'], testTimeout: TIMEOUT_MS, hookTimeout: TIMEOUT_MS },
});
