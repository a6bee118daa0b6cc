// A compiled schema: its fields, cells and periods, and a subject's values in them.

export { type Cell, formatPath, ROLL_UP, SOLE_MEMBER } from '../model/cell.js';

export { COOLDOWN_SUFFIX, Field, type Streak, type Unlock, withCooldowns } from '../model/field.js';
export { findStoredField, type Group } from '../model/group.js';
export type { Names } from '../model/names.js';
export { fold } from '../model/fold.js';

export { ratioOf } from '../model/ratio.js';
export { baselineOf, unwrittenUnits, writtenUnits } from '../model/read-cell.js';
export { periodToRead, readPath, readRecord } from '../model/read.js';
export type { RecordType } from '../model/record-type.js';
export { type CellSelection, EVERY_PERIOD, selectCell, type Selection } from '../model/selection.js';
export { liveWindow } from '../model/streak.js';
export { amountAt, parseTime, readTime } from '../model/time.js';
export { fromUnits, toStateUnits, toUnits } from '../model/units.js';
export type { Entry, Values, WrittenCell } from '../model/values.js';
export { MANY_CELLS, MemoryValues } from '../model/values.js';
export { Calendar, canonicalZone, type Clock } from '../periods/calendar.js';
export { isExpired, LONG_JUMP_MS, MAX_CLOCK_LEAD_MS, maxSequenceAt, namePeriod } from '../periods/clock.js';
export { ALL_TIME, DAY_MS, HOUR_MS, MINUTE_MS, PERIOD_NAME_LENGTH, PERIOD_UNITS } from '../periods/period.js';
export { earliestIndex, indexOfWallTime, isUtcUnit, parsePeriod, periodName, wallStartOf } from '../periods/period.js';
export { parseOffset } from '../periods/duration.js';
export { parsePeriodSpec } from '../periods/period-spec.js';
export { firstOf, isWindow, lastOf, lengthOf, onwardsFrom, periodsIn, unitOf, windowOf } from '../periods/window.js';
export { compileSchema, findType, type MemberRename, type Model } from '../schema/compile-schema.js';
export { type Format, formatOf } from '../schema/format.js';
export { entriesOf, toNamed } from '../schema/named.js';
export { viewOf } from '../schema/view.js';
export type { Described, Named } from '../types/schema.js';
export type { GroupValue, PathValue, RecordValue } from '../types/values.js';
