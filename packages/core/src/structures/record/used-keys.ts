import type { RecordType } from '../../model/record-type.js';
import type { Change, Result } from '../../types/update.js';
import { changesOfRetry, isInUse, KEY_LIFE_MS, type KeyUse, keyUseOf } from '../../update/retry.js';

const KEYS_BETWEEN_SWEEPS = 1000;

/** The keys that one record in memory has seen. */
export class UsedKeys {
  readonly #uses: Map<string, KeyUse>;
  #sweepAtSize: number;

  constructor(copied?: UsedKeys) {
    this.#uses = new Map(copied && copied.#uses);
    this.#sweepAtSize = this.#uses.size + KEYS_BETWEEN_SWEEPS;
  }

  /** Runs an update, unless its key has been used. */
  once(type: RecordType, key: string, fingerprint: string, nowMs: number, run: () => Change[]): Result {
    const use = this.#uses.get(key);
    if (isInUse(use, nowMs)) return { changes: changesOfRetry([type, type], key, use, fingerprint), replayed: true };
    const changes = run();
    if (this.#uses.size >= this.#sweepAtSize) this.#sweep(nowMs);
    this.#uses.set(key, keyUseOf(fingerprint, changes, nowMs));
    return { changes, replayed: false };
  }

  #sweep(nowMs: number): void {
    // The oldest of the latest keys gives the time, so that a few under a clock that is years ahead drop nothing.
    const recent = [...this.#uses.values()].slice(-KEYS_BETWEEN_SWEEPS);
    const timeMs = Math.min(nowMs, ...recent.map(({ expires }) => expires - KEY_LIFE_MS));
    for (const [key, { expires }] of this.#uses) if (expires <= timeMs) this.#uses.delete(key);
    this.#sweepAtSize = this.#uses.size * 2 + KEYS_BETWEEN_SWEEPS;
  }
}
