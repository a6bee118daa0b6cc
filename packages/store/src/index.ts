export type * from './api/book.js';
export type * from './api/queries.js';
export type * from './api/records.js';
export { open } from './book/open.js';
