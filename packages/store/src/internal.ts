// What the other packages of this repository build on. It is not published, and may change freely.
export { engineOf, modelOf, withDryRun, withSource } from './book/book.js';
export { bulkWrite } from './write/bulk/row-writer.js';
export { describeTarget, isPostgres } from './db/target.js';
export * from './read/reports/index.js';
export { type Bin, histogram } from './read/reports/histogram.js';
export { applySchema } from './migrations/change-schema.js';
export type { SchemaChange } from './migrations/describe-changes.js';
