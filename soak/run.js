// Runs the soak from the TypeScript source of the packages, so that it needs no build.
import { fileURLToPath } from 'node:url';
import { createJiti } from 'jiti';

const tsconfigPaths = fileURLToPath(new URL('../tsconfig.base.json', import.meta.url));
await createJiti(import.meta.url, { tsconfigPaths }).import('./soak.ts');
