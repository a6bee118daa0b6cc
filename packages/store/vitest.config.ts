import { fileURLToPath } from 'node:url';
import { mergeConfig } from 'vitest/config';
import base from '../../vitest.base.js';

// Any package whose tests open books can use this configuration as its own.
export default mergeConfig(base, {
  test: { globalSetup: [fileURLToPath(new URL('test/db/postgres/global-setup.ts', import.meta.url))] },
});
