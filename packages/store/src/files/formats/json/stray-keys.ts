import { listNames } from '@statbook/core/internal/validation';
import { optionName } from '../../options/option-names.js';
import type { ReadContext } from '../../table/table.js';
import { isScalar, type Json } from '../../text/json-value.js';
import { copyString } from '../../text/size.js';

const MAX_LISTED = 10;

/** Watches for bare values among objects, which are likelier settings, such as a version, than subjects. */
export class StrayKeys {
  readonly #context: ReadContext;
  readonly #skipped: readonly (string | undefined)[];
  readonly #keys: string[] = [];
  #hasObjects = false;

  constructor(context: ReadContext) {
    this.#context = context;
    this.#skipped = [context.options.skipWhere?.['id']].flat();
  }

  add(key: string, value: Json): void {
    if (!isScalar(value)) this.#hasObjects = true;
    else if (value !== null && this.#keys.length < MAX_LISTED && !this.#skipped.includes(key))
      this.#keys.push(copyString(key));
  }

  /** To be called after the last key. */
  note(): void {
    const [keys, { options }] = [this.#keys, this.#context];
    if (!this.#hasObjects || keys.length === 0 || options.id !== undefined) return;
    const option = optionName(options, 'skipWhere', { id: keys });
    this.#context.note(
      `Took for subjects the keys that hold a bare value, though others do not: ${listNames(keys)}. ${option} leaves them out.`,
    );
  }
}
