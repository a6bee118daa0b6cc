// The questions that only the dashboard asks.
export { type Activity, recentActivity } from './activity.js';
export type { Goal } from './goals.js';
export { groupTotals, type GroupTotals } from './group-totals.js';
export { labelsOf, searchSubjects, type SubjectRow, type SubjectSearch } from './search.js';
export { subjectDetail, type SubjectDetail } from './subject.js';
export { pathTotal, type Total } from './total.js';
export { trend, type TrendPoint } from './trend.js';
