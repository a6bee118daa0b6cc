// What the other packages of this repository build on. It is not published, and may change freely.
export { engineOf, modelOf, rehearsal, withSource } from './book.js';
export { bulkWrite } from './bulk/bulk-write.js';
export { describeTarget, isPostgres } from './database/target.js';
export * from './insights/index.js';
export { type Bin, histogram } from './queries/histogram.js';
export { applySchema } from './schema/change-schema.js';
export type { SchemaChange } from './schema/describe-changes.js';
