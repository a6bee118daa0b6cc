// What makes an update a retry of another, in memory and in a book alike.
import { type Condition, conditionSignature } from '../model/condition.js';
import type { RecordType } from '../model/record-type.js';
import { cellsNamedBy } from '../model/selection.js';
import { timeAsGiven } from '../model/time.js';
import { LONG_JUMP_MS } from '../periods/clock.js';
import { DAY_MS } from '../periods/period.js';
import type { Change, Update } from '../types/update.js';
import type { Value } from '../types/values.js';
import { StatbookError, unlessRefused } from '../validation/errors.js';
import { show } from '../validation/messages.js';
import { isObject } from '../validation/options.js';
import { compareText } from '../validation/text.js';
import { type Plan, planUpdate } from './plan.js';
import { cellAt } from './plan-merge.js';

export const KEY_LIFE_MS = 7 * DAY_MS;
const ALWAYS: Condition = { all: [], any: undefined, none: [], thresholds: [] };

/** What is kept of a key. Books store it as it is, and other releases read it. */
export interface KeyUse {
  /** The fingerprint of the update that used it. */
  readonly request: string;
  /** That update's changes, as JSON. */
  readonly changes: string;
  readonly expires: number;
}

/** A record type as one program knows it, and whole. The first use of a key may have come from another program. */
export type KnownTypes = readonly [view: RecordType, whole: RecordType];

/** A value that a commit merged, as its fingerprint holds it. */
export type MergedValue = readonly [path: string, value: Value];

export function keyUseOf(request: string, changes: unknown, nowMs: number): KeyUse {
  return { request, changes: JSON.stringify(changes), expires: nowMs + KEY_LIFE_MS };
}

/** A key that seems to have expired long ago, but has not been swept away, is met by a wrong clock and still counts. */
export function isInUse(use: KeyUse | undefined, nowMs: number): use is KeyUse {
  return use !== undefined && (use.expires > nowMs || nowMs - use.expires > LONG_JUMP_MS);
}

/** An update as JSON, without its key, and whatever the order of its names. */
export function fingerprintOf(update: Update, atMs: number | undefined): string {
  const isEmpty = (value: unknown): boolean =>
    typeof value === 'object' && value !== null && Object.keys(value).length === 0;
  const meant = { ...update, at: atMs, force: update.force || undefined, key: undefined, wildcard: undefined };
  return JSON.stringify(
    Object.fromEntries(Object.entries(meant).filter(([, part]) => !isEmpty(part))),
    (_, value: unknown) =>
      isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value,
  );
}

/** The same for two updates that mean the same, under whichever present or former names. */
export function planSignature(plan: Plan): string {
  const steps = plan.steps.flatMap(({ verb, target, ...amount }) =>
    cellsNamedBy(target, target.period).map(({ path }) => `${verb} ${timeAsGiven(amount)} ${path}`),
  );
  const conditions = [plan.if, plan.ensure].map((condition = ALWAYS) => conditionSignature(condition));
  return JSON.stringify([steps.sort(), conditions, plan.force === true, plan.atMs, plan.reason, plan.label]);
}

function signatureIn(type: RecordType, fingerprint: string): string {
  const { at, merged = [], ...update } = JSON.parse(fingerprint) as { at?: number; merged?: readonly MergedValue[] };
  const values = merged.map(([path, value]) => `${cellAt(type, path).path} ${value}`).sort();
  return [planSignature({ ...planUpdate(type, { ...update, wildcard: true }), atMs: at }), ...values].join();
}

/** Whether two fingerprints are of one update. Their text differs if a name was changed between them. */
export function isSameUpdate(types: KnownTypes, first: string, second: string): boolean {
  const isSameIn = (type: RecordType): boolean =>
    unlessRefused(() => signatureIn(type, first) === signatureIn(type, second)) === true;
  return first === second || types.some(isSameIn);
}

/** Changes that any program was given, under the names by which this one knows them. */
export function renameChanges([view, whole]: KnownTypes, changes: readonly Change[]): Change[] {
  return changes.flatMap((change) => {
    const { cell, period = '' } = unlessRefused(() => whole.select(change.path)) ?? {};
    const path = cell === undefined ? change.path : view.pathOf(cell.inPeriod(period));
    return path === undefined ? [] : { ...change, path };
  });
}

/** The first changes of an update that is sent again, or `KEY_REUSED` if the key was another update's. */
export function changesOfRetry(types: KnownTypes, key: string, use: KeyUse, fingerprint: string): Change[] {
  if (isSameUpdate(types, use.request, fingerprint)) return renameChanges(types, JSON.parse(use.changes) as Change[]);
  const message = `The key ${show(key)} was already used for a different update of this subject. Give each update its own key, or give a whole "apply" one key.`;
  throw new StatbookError('KEY_REUSED', message, { actual: key });
}
