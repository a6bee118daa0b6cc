import { StatbookError } from '../errors.js';
import { DAY_MS } from '../periods/period.js';
import { isObject } from '../shapes.js';
import { compareText } from '../text.js';
import type { Change, Result, Update } from '../update/update.js';
import { show } from '../wording.js';

export const KEY_LIFE_MS = 7 * DAY_MS;

interface Use {
  readonly fingerprint: string;
  readonly changes: readonly Change[];
  readonly usedAtMs: number;
}

/** JSON that is the same in whatever order the names were given. */
export const sortedJson = (update: object): string =>
  JSON.stringify(update, (_name, value: unknown) =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => compareText(a, b))) : value,
  );

/** The keys that one record in memory has seen, oldest first. */
export class UsedKeys {
  readonly #uses: Map<string, Use>;

  constructor(copied?: UsedKeys) {
    this.#uses = new Map(copied && copied.#uses);
  }

  /** Runs an update, unless its key has been used. */
  once(key: string, update: Update, nowMs: number, run: () => Change[]): Result {
    for (const [oldest, { usedAtMs }] of this.#uses) {
      if (nowMs - usedAtMs < KEY_LIFE_MS) break;
      this.#uses.delete(oldest);
    }
    const fingerprint = sortedJson(update);
    const earlier = this.#uses.get(key);
    if (earlier !== undefined && earlier.fingerprint !== fingerprint)
      throw new StatbookError('KEY_REUSED', `The key ${show(key)} was used for another update. Give each its own.`);
    const use = earlier ?? { fingerprint, changes: run(), usedAtMs: nowMs };
    this.#uses.set(key, use);
    return { changes: [...use.changes], replayed: earlier !== undefined };
  }
}
