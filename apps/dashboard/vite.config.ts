import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';
import base from '../../vitest.base.js';

export default defineConfig({
  root: 'web',
  // Relative links let the page be mounted under any path.
  base: './',
  plugins: [react()],
  resolve: { alias: base.resolve?.alias ?? [] },
  build: {
    outDir: '../../../dist/web',
    emptyOutDir: true,
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    // The first versions with light-dark(), which the theme switch relies on.
    cssTarget: ['chrome123', 'firefox120', 'safari17.5'],
    license: { fileName: 'licenses.md' },
    reportCompressedSize: false,
  },
});
