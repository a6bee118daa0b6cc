import { mergeConfig } from 'vitest/config';
import base from './vitest.base.js';

// These tests run on dist/, so build first: `npm test` does.
export default mergeConfig(base, { test: { include: ['test/*.test.ts'], maxConcurrency: 2 } });
