// From an update, or the journal of a checked-out record, to the writes that it makes.

export type { Journal } from '../journal/journal.js';
export { netUpdate } from '../journal/net-update.js';
export { applyReplay, type DatedWrite, planReplay, type Replay } from '../journal/replay.js';
export { checkOut, takeJournal } from '../structures/record/stat-record.js';
export { applyPlan, catchUpUnlocks } from '../update/apply-plan.js';
export { changesOf, type Move } from '../update/changes.js';
export { runningUntil } from '../update/cooldown.js';
export { isRoundedAsFloat } from '../update/derive.js';
export { repairDerived } from '../update/repair.js';
export { Draft, type Write } from '../update/draft.js';
export type { UpdateContext } from '../update/update-in-progress.js';
export { foldEntries } from '../update/fold-entries.js';
export { foldRenamed } from '../update/fold-renamed.js';
export { nextValue } from '../update/next-value.js';
export { type Plan, planStep, planUpdate, type Step } from '../update/plan.js';
export { planMerge } from '../update/plan-merge.js';
export { fingerprintOf, isInUse, isSameUpdate, keyUseOf, planSignature } from '../update/retry.js';
export { type KeyUse, type KnownTypes, renameChanges, changesOfRetry } from '../update/retry.js';
