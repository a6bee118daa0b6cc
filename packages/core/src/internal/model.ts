// A compiled schema: its fields, cells and periods, and a subject's values in them.

export { type Cell, formatPath, ROLL_UP, SOLE_MEMBER } from '../model/cell.js';
export { Field, type Unlock } from '../model/field.js';
export type { Group } from '../model/group.js';
export type { Names } from '../model/names.js';
export { ratioOf } from '../model/ratio.js';
export { periodToRead, readPath, readRecord } from '../model/read.js';
export type { RecordType } from '../model/record-type.js';
export { type CellSelection, EVERY_PERIOD, selectCell, type Selection } from '../model/selection.js';
export { fromUnits, toUnits } from '../model/units.js';
export type { Entry, Values, WrittenCell } from '../model/values.js';
export { baselineOf, MANY_CELLS, MemoryValues, unwrittenUnits } from '../model/values.js';
export { Calendar, canonicalZone, type Clock } from '../periods/calendar.js';
export { isExpired, LONG_JUMP_MS, namePeriod } from '../periods/clock.js';
export { ALL_TIME, DAY_MS, PERIOD_NAME_LENGTH, PERIOD_UNITS } from '../periods/period.js';
export { parsePeriod, periodOfDay, stepPeriods } from '../periods/period.js';
export { compileSchema, findType, type MemberRename, type Model } from '../schema/compile-schema.js';
export { entriesOf, toNamed } from '../schema/named.js';
export { viewOf } from '../schema/view.js';
export type { Described, Named } from '../types/schema.js';
export type { GroupValue, PathValue, RecordValue } from '../types/values.js';
