export type * from './api/records.js';
export { open } from './book/open.js';
