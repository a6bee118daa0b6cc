export { default } from '../../packages/store/vitest.config.js';
