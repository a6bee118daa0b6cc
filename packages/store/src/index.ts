export type * from './api.js';
export { open } from './open.js';
