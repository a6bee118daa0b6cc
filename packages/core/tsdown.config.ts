import { defineConfig } from 'tsdown';

// `internal/` is left out: the other packages here compile against the source.
export default defineConfig({
  entry: ['src/index.ts'],
  format: ['esm', 'cjs'],
  platform: 'neutral',
  target: 'es2023',
  fixedExtension: true,
  dts: true,
});
