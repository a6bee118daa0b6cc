// The key of a whole `apply`. It is stored among the keys of subjects, so the format of a book is the same with it.
import { type Change, type Result, StatbookError, type Update } from '@statbook/core';
import { fingerprintOf, isSameUpdate, renameChanges } from '@statbook/core/internal/update';
import { show } from '@statbook/core/internal/validation';
import { CALL_KEY_TYPE, type SubjectKey } from '../../db/tables.js';
import type { Batch } from '../transaction/batch.js';
import { knownTypes, type UpdateRequest } from '../transaction/request.js';

// Node.js takes milliseconds to load this module, which a command with no such key need not pay.
const hashOf = (value: unknown): string =>
  process.getBuiltinModule('node:crypto').createHash('sha256').update(JSON.stringify(value)).digest('base64url');

export class CallKey {
  /** Stands in for a subject, so that two calls with one key wait for each other whomever they name. */
  readonly owner: SubjectKey;
  readonly #key: string;
  readonly #requests: readonly UpdateRequest[];
  /** A hash of all that could tell who a subject is, then the fingerprint of the rest of each update. */
  readonly #fingerprints: readonly string[];

  constructor(key: string, updates: readonly Update[], requests: readonly UpdateRequest[]) {
    this.owner = { type: CALL_KEY_TYPE, subject: hashOf(key) };
    this.#key = key;
    this.#requests = requests;
    const personal = requests.map(({ type, id, plan }) => [type.view.name, id, plan.key, plan.label, plan.reason]);
    this.#fingerprints = [
      hashOf([key, personal]),
      ...updates.map((update, index) =>
        fingerprintOf({ ...update, label: undefined, reason: undefined }, requests[index]?.plan.atMs),
      ),
    ];
  }

  /** Runs the call, unless its key has been used. */
  once(batch: Batch, run: () => Result[]): Result[] {
    const use = batch.usedCallKey(this.owner);
    if (use === undefined) {
      const results = run();
      const changes = results.map((result) => result.changes);
      batch.useCallKey(this.owner, JSON.stringify(this.#fingerprints), changes);
      return results;
    }
    if (!this.#isSameAs(JSON.parse(use.request) as string[])) {
      const message = `The key ${show(this.#key)} was already used for an "apply" with other entries. Give each call its own key.`;
      throw new StatbookError('KEY_REUSED', message, { actual: this.#key });
    }
    const first = JSON.parse(use.changes) as Change[][];
    return this.#requests.map(({ type }, index) => ({
      changes: renameChanges(knownTypes(type), first[index] ?? []),
      replayed: true,
    }));
  }

  #isSameAs([hash, ...updates]: readonly string[]): boolean {
    const [ownHash, ...own] = this.#fingerprints;
    return (
      hash === ownHash &&
      this.#requests.every(({ type }, index) => isSameUpdate(knownTypes(type), updates[index] ?? '', own[index] ?? ''))
    );
  }
}
