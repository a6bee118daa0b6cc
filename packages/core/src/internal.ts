// What the other packages of this repository build on. It is not published, and may change freely.
export { decimalsOf, isNumeral, parseUnits, readNumber, readSentNumber } from './model/decimals.js';
export { compileFilter } from './filter/compile-filter.js';
export {
  type Condition,
  conditionSignature,
  type NonZero,
  type Presence,
  readsOf,
  type Threshold,
} from './model/condition.js';
export { comparable, findUnmet, keptFields } from './filter/evaluate.js';
export type { Journal } from './journal/journal.js';
export { netUpdate } from './journal/net-update.js';
export { applyReplay, type DatedWrite, planReplay, type Replay } from './journal/replay.js';
export { attempt } from './validation/errors.js';
export { checkLimit, LIMITS } from './validation/limits.js';
export { type Cell, formatPath, ROLL_UP, SOLE_MEMBER } from './model/cell.js';
export { compileSchema, findType, type MemberRename, type Model } from './schema/compile-schema.js';
export { Field, type Unlock } from './model/field.js';
export type { Group } from './model/group.js';
export type { Names } from './model/names.js';
export { ratioOf } from './model/ratio.js';
export type { RecordType } from './model/record-type.js';
export { type CellSelection, EVERY_PERIOD, selectCell, type Selection } from './model/selection.js';
export { fromUnits, toUnits } from './model/units.js';
export { viewOf } from './schema/view.js';
export { Calendar, canonicalZone } from './periods/calendar.js';
export { type Clock, isExpired, LONG_JUMP_MS, namePeriod } from './periods/clock.js';
export {
  ALL_TIME,
  DAY_MS,
  parsePeriod,
  PERIOD_NAME_LENGTH,
  PERIOD_UNITS,
  periodOfDay,
  stepPeriods,
} from './periods/period.js';
export { checkOut, takeJournal } from './structures/record/stat-record.js';
export {
  type GroupValue,
  type PathValue,
  periodToRead,
  readPath,
  readRecord,
  type RecordValue,
} from './model/read.js';
export {
  baselineOf,
  type Entry,
  MemoryValues,
  unwrittenUnits,
  type Values,
  type WrittenCell,
} from './model/values.js';
export type { Described, Named } from './types/schema.js';
export { entriesOf, type NamedEntries, toNamed } from './schema/named.js';
export {
  choiceShape,
  flagShape,
  isObject,
  listShape,
  type Options,
  readOptions,
  tableShape,
  textShape,
  wholeShape,
} from './validation/options.js';
export { checkId, checkKey, checkText, compareText, nameFault } from './validation/text.js';
export type { AnyFilter, AnyUpdate, CheckedFilter, CheckedUpdate, ExpectedUpdate, Verdict } from './types/checked.js';
export type { IfLoose } from './types/names.js';
export type { CheckedPath } from './types/paths.js';
export type { SettableAt } from './types/values.js';
export { applyPlan, catchUpUnlocks, changeOf, changesOf } from './update/apply-plan.js';
export { isRoundedAsFloat, repairDerived } from './update/derive.js';
export { Draft, type Write } from './update/draft.js';
export type { Occasion } from './update/edit.js';
export { foldRenamed } from './update/fold-renamed.js';
export { fold, nextValue } from './update/next-value.js';
export { type Plan, planStep, planUpdate, type Step } from './update/plan.js';
export {
  fingerprintOf,
  isInUse,
  isSameUpdate,
  type KeyUse,
  keyUseOf,
  type KnownTypes,
  planSignature,
  renameChanges,
  replayUpdate,
} from './update/retry.js';
export { nearest, show, suggest, unknownName } from './validation/messages.js';
