// What the other packages of this repository build on. It is not published, and may change freely.
export { applySchema, declaredSchemaOf, infoOf, modelOf, report, withDryRun, withSource } from './book/operations.js';
export { describeTarget, isPostgres } from './db/target.js';
export type { SchemaChange } from './migrations/describe-changes.js';
export { type RecentChange, recentActivity } from './read/reports/activity.js';
export type { Goal } from './read/reports/goals.js';
export { groupTotals, type GroupTotals } from './read/reports/group-totals.js';
export { type Bin, histogram } from './read/reports/histogram.js';
export { labelsOf, searchSubjects, type SubjectRow, type SubjectSearch } from './read/reports/search.js';
export { subjectDetail, type SubjectDetail } from './read/reports/subject.js';
export { pathTotal, type Total } from './read/reports/total.js';
export { trend, type TrendPoint } from './read/reports/trend.js';
