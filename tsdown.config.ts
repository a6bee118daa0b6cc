import { defineConfig } from 'tsdown';

export default defineConfig([
  {
    entry: ['src/*.ts'],
    outDir: 'dist/lib',
    format: ['esm', 'cjs'],
    target: 'node20',
    dts: { tsconfig: 'tsconfig.json' },
  },
]);
