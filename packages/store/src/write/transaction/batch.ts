import type { Change, Result } from '@statbook/core';
import { maxSequenceAt, unwrittenUnits, type Values, type WrittenCell } from '@statbook/core/internal/model';
import {
  applyPlan,
  applyReplay,
  changesOf,
  changesOfRetry,
  type DatedWrite,
  Draft,
  isInUse,
  type KeyUse,
  keyUseOf,
  planMerge,
  type UpdateContext,
  type Write,
} from '@statbook/core/internal/update';

import type { TypeInBook } from '../../catalog/catalog.js';
import type { StoredType } from '../../catalog/stored-type.js';
import { type Delta, emptyDelta, type StoredState } from '../../db/database.js';
import type { KeyRow, SubjectKey } from '../../db/tables.js';
import type { FeedEntry, FeedWrite, SubjectEntry } from '../../feed/entries.js';
import { LongReasons } from './long-reasons.js';
import type { SubjectMove } from './move-rows.js';
import { type Author, errorForSubject, knownTypes, type UpdateRequest } from './request.js';
import { SubjectDraft } from './subject-draft.js';

const THE_SCHEMA: Author = { source: 'schema', isAudited: false };

/** Whether history can list a write: not one that only followed from another. */
const isOwn = ({ cell, isImplied }: Write): boolean => !isImplied && !cell.isDerived && !cell.isState;

/** Where a transaction stands in the order of all changes. */
export interface WriteOrder {
  readonly sequence: number;
  /** Tells apart the history rows of one sequence number. */
  readonly position: number;
}

export interface BatchTime {
  readonly nowMs: number;
  /** For bulk work, whose updates all share one sequence number. Without it, each gets its own. */
  readonly order?: WriteOrder;
}

/** An update that has been allowed, but is not yet part of the batch. */
export interface EvaluatedUpdate {
  readonly request: UpdateRequest;
  readonly subject: SubjectDraft;
  readonly context: UpdateContext;
  readonly writes: readonly Write[];
  /** The changes that a repeated key gave the first time. */
  readonly firstChanges?: Change[];
  /** Of a commit, whose steps have times and reasons of their own. */
  readonly history?: readonly DatedWrite[];
  readonly key?: KeyRow;
}

export function resultOf({ request, context, writes, firstChanges }: EvaluatedUpdate): Result {
  return {
    changes: firstChanges ?? changesOf(request.type.view, writes, context.nowMs),
    replayed: firstChanges !== undefined,
  };
}

/** The updates of one transaction, worked out in memory. A refused one leaves no trace, so the others stand. */
export class Batch {
  readonly entries: FeedEntry[] = [];
  /** Set by a merge, which has a batch to itself. */
  move: SubjectMove | undefined;
  readonly #stored: StoredState;
  readonly #nowMs: number;
  readonly #subjects = new Map<StoredType, Map<string, SubjectDraft>>();
  #callKeys: Map<string, KeyRow> | undefined;
  /** Nothing reads these again, so they need no draft. */
  #restored: Delta | undefined;
  readonly #sequenceStep: number;
  #sequence: number;
  #position: number;

  constructor(stored: StoredState, { nowMs, order }: BatchTime) {
    this.#stored = stored;
    this.#nowMs = nowMs;
    this.#sequenceStep = order === undefined ? 1 : 0;
    this.#sequence = order?.sequence ?? stored.nextSequence(nowMs) - 1;
    this.#position = order?.position ?? 0;
  }

  get order(): WriteOrder {
    return { sequence: this.#sequence, position: this.#position };
  }

  subject(type: StoredType, id: string): SubjectDraft {
    let subjects = this.#subjects.get(type);
    if (subjects === undefined) this.#subjects.set(type, (subjects = new Map<string, SubjectDraft>()));
    let subject = subjects.get(id);
    if (subject === undefined) subjects.set(id, (subject = new SubjectDraft(this.#stored, type, id)));
    return subject;
  }

  /** Applies one update, or throws its refusal. */
  update(request: UpdateRequest, author: Author): EvaluatedUpdate {
    const subject = this.subject(request.type.stored, request.id);
    const update = this.#evaluate(request, subject, subject.values, undefined);
    this.#accept(update, author);
    return update;
  }

  /** Applies all of the updates, each seeing those before it, or none. */
  updateTogether(
    requests: readonly UpdateRequest[],
    author: Author,
    placeOf: (index: number) => string | undefined,
  ): EvaluatedUpdate[] {
    const trials = new Map<SubjectDraft, { values: Draft; keys: Map<string, KeyRow> }>();
    const updates = requests.map((request, index) => {
      const subject = this.subject(request.type.stored, request.id);
      const trial = trials.get(subject) ?? { values: new Draft(subject.values), keys: new Map<string, KeyRow>() };
      trials.set(subject, trial);
      try {
        const update = this.#evaluate(request, subject, trial.values, trial.keys);
        trial.values.merge(update.writes);
        if (update.key !== undefined) trial.keys.set(update.key.key, update.key);
        return update;
      } catch (error) {
        throw errorForSubject(error, request.id, placeOf(index));
      }
    });
    for (const update of updates) this.#accept(update, author);
    return updates;
  }

  /** The use of a call's key, while it lasts. */
  usedCallKey(owner: SubjectKey): KeyUse | undefined {
    const use = this.#callKeys?.get(owner.subject) ?? this.#stored.usedKey(owner, '');
    return isInUse(use, this.#nowMs) ? use : undefined;
  }

  useCallKey(owner: SubjectKey, request: string, changes: readonly Change[][]): void {
    (this.#callKeys ??= new Map()).set(owner.subject, {
      ...owner,
      key: '',
      ...keyUseOf(request, changes, this.#nowMs),
    });
  }

  /** Makes a subject exist, with or without values. */
  create({ subject, context }: EvaluatedUpdate): void {
    if (!subject.exists) this.#write(subject, context, []);
  }

  erase({ view, stored }: TypeInBook, id: string): Result {
    const subject = this.subject(stored, id);
    const existed = subject.exists;
    const writes = subject
      .erase()
      .map(([cell, before]): Write => ({ cell, before, after: undefined, isImplied: false }));
    if (existed) this.#addFeedEntry('delete', subject, this.#context(stored), writes);
    return { changes: changesOf(view, writes, this.#nowMs), replayed: false };
  }

  /** Folds a subject that exists into another, and erases it. Into one that does not exist, its values move as they are. */
  merge(type: TypeInBook, fromId: string, intoId: string, author: Author): Result {
    const { view, stored } = type;
    const [from, into] = [this.subject(stored, fromId), this.subject(stored, intoId)];
    const [context, cells] = [this.#context(stored), from.cells()];
    const writes = into.exists
      ? applyPlan({ steps: [], merged: planMerge({ type: stored.model, cells }, into.values) }, into.values, context)
      : cells.map(([cell, after]): Write => ({ cell, before: undefined, after, isImplied: true }));
    this.#write(into, context, writes);
    for (const write of writes) this.#log(into, write, context, author, undefined);
    if (from.label !== null && into.label === null) into.touch(from.label);
    this.move = { type: stored, from: fromId, into: intoId, nowMs: this.#nowMs };
    this.erase(type, fromId);
    return { changes: changesOf(view, writes, this.#nowMs), replayed: false };
  }

  /** Stores a new subject with its values as they are: under no rule, and with no entry in history or in the feed. */
  restore(type: StoredType, id: string, label: string | null, cells: readonly WrittenCell[]): void {
    const subject = { type: type.id, subject: id, label };
    const rows = (this.#restored ??= emptyDelta());
    rows.subjects.push(subject);
    const plausible = maxSequenceAt(this.#nowMs);
    for (const [cell, entry] of cells) {
      rows.cells.push(type.rowOf(subject, cell, entry));
      // Later writes must rank behind these.
      if (entry.reached > this.#sequence && entry.reached <= plausible) this.#sequence = entry.reached;
    }
  }

  /** Makes writes that follow from the schema, not from an update. */
  amend(type: StoredType, id: string, writesFor: (values: Values, context: UpdateContext) => Write[]): void {
    const subject = this.subject(type, id);
    const context = this.#context(type);
    const writes = writesFor(subject.values, context);
    if (writes.length > 0) this.#write(subject, context, writes);
    for (const write of writes) this.#log(subject, write, context, THE_SCHEMA, undefined);
  }

  delta(): Delta {
    const delta = this.#restored ?? emptyDelta();
    for (const subjects of this.#subjects.values()) for (const subject of subjects.values()) subject.addTo(delta);
    this.#callKeys?.forEach((row) => delta.keys.push(row));
    return delta;
  }

  #context({ model }: StoredType, atMs: number = this.#nowMs): UpdateContext {
    return { calendar: model.calendar, nowMs: this.#nowMs, atMs, sequence: (this.#sequence += this.#sequenceStep) };
  }

  #evaluate(
    request: UpdateRequest,
    subject: SubjectDraft,
    values: Values,
    keys: ReadonlyMap<string, KeyRow> | undefined,
  ): EvaluatedUpdate {
    const { type, plan, fingerprint = '' } = request;
    if (plan.key === undefined) return this.#apply(request, subject, values);

    const use = keys?.get(plan.key) ?? subject.usedKey(plan.key);
    if (isInUse(use, this.#nowMs)) {
      const firstChanges = changesOfRetry(knownTypes(type), plan.key, use, fingerprint);
      return { request, subject, context: this.#context(subject.type), writes: [], firstChanges };
    }
    const update = this.#apply(request, subject, values);
    const changes = changesOf(type.view, update.writes, this.#nowMs);
    return { ...update, key: { ...subject.key, key: plan.key, ...keyUseOf(fingerprint, changes, this.#nowMs) } };
  }

  #apply(request: UpdateRequest, subject: SubjectDraft, values: Values): EvaluatedUpdate {
    const { plan, replay } = request;
    const context = this.#context(subject.type, plan.atMs);
    if (replay === undefined) {
      const writes = applyPlan(plan, values, context);
      if (plan.reason !== undefined) new LongReasons().add(plan.reason, writes.filter(isOwn).length);
      return { request, subject, context, writes };
    }
    const nextContext = (): UpdateContext => this.#context(subject.type, plan.atMs);
    const { writes, history } = applyReplay(replay, plan, values, nextContext);
    const reasons = new LongReasons();
    for (const { write, reason } of history) if (isOwn(write)) reasons.add(reason, 1);
    return { request, subject, context, writes, history };
  }

  #accept(
    { request: { plan }, subject, context, writes, firstChanges, history, key }: EvaluatedUpdate,
    author: Author,
  ): void {
    if (firstChanges !== undefined) return;
    if (key !== undefined) subject.useKey(key);
    const label = plan.label === '' ? null : plan.label;
    const isRelabelled = label !== undefined && label !== subject.label;
    if (isRelabelled || writes.length > 0) this.#write(subject, context, writes);
    if (isRelabelled) subject.touch(label);
    if (history === undefined) for (const write of writes) this.#log(subject, write, context, author, plan.reason);
    else if (subject.exists)
      for (const dated of history) this.#log(subject, dated.write, dated.context, author, dated.reason);
  }

  #write(subject: SubjectDraft, context: UpdateContext, writes: readonly Write[]): void {
    this.#addFeedEntry(subject.exists ? 'change' : 'create', subject, context, writes);
    subject.touch();
    subject.values.merge(writes);
  }

  /** Puts a write in the subject's history, if it is one that is kept. */
  #log(subject: SubjectDraft, write: Write, context: UpdateContext, author: Author, reason: string | undefined): void {
    const { cell, before, after } = write;
    const { field, member, period } = cell;
    if (!isOwn(write) || !(author.isAudited || reason !== undefined || field.keepsHistory(member))) return;
    const [from = 0, to = 0] = [before, after].map((entry) => (entry?.units ?? unwrittenUnits(cell)) / field.scale);
    if (from === to) return;
    subject.history.push({
      ...subject.key,
      moment: context.sequence,
      position: this.#position++,
      period,
      field: subject.type.idOf(field),
      member,
      value_before: from,
      value_after: to,
      at: context.atMs,
      source: author.source,
      reason: reason ?? null,
    });
  }

  #addFeedEntry(
    kind: SubjectEntry[0],
    { key, type }: SubjectDraft,
    { atMs, nowMs }: UpdateContext,
    writes: readonly Write[],
  ): void {
    const listed = writes.map(({ cell: { field, member, period }, before, after }): FeedWrite => [
      type.idOf(field),
      member,
      period,
      before?.units ?? null,
      after?.units ?? null,
      field.scale,
    ]);
    const entry: SubjectEntry = [kind, key.type, key.subject, atMs, listed];
    if (nowMs !== atMs) entry[5] = nowMs;
    this.entries.push(entry);
  }
}
