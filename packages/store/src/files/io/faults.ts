import { StatbookError } from '@statbook/core';

const MAX_LISTED = 20;

export function badFile(name: string, fault: string, cause?: unknown): StatbookError {
  return new StatbookError('BAD_FILE', `${name}: ${fault}`, { cause });
}

export function pastLimit(place: string, limit: number, what: string, hint = ''): StatbookError {
  return new StatbookError('LIMIT', `${place}: the limit is ${limit} ${what}.${hint && ` ${hint}`}`, { limit });
}

/** The refusal of one cell or row. Whoever catches it knows the place. */
export function badCell(fault: string): StatbookError {
  return new StatbookError('BAD_VALUE', fault);
}

/** Counts every fault, and keeps those that come first in the input. */
export class FaultList {
  count = 0;
  readonly #first: { order: number; text: string }[] = [];

  add(order: number, text: string): void {
    this.count++;
    const index = this.#first.findLastIndex((fault) => fault.order <= order) + 1;
    this.#first.splice(index, 0, { order, text });
    this.#first.length = Math.min(this.#first.length, MAX_LISTED);
  }

  get texts(): string[] {
    return this.#first.map(({ text }) => text);
  }

  /** Whether more faults would add nothing to the list. */
  get isFull(): boolean {
    return this.count >= MAX_LISTED;
  }

  /** @param isPartial Whether the rest of the input went unread. */
  toError(name: string, outcome: string, isPartial = false): StatbookError {
    const lines = this.texts.map((text) => `\n  ${text}`).join('');
    const rest = this.count > MAX_LISTED ? `\n  and ${this.count - MAX_LISTED} more` : '';
    return badFile(
      name,
      `${isPartial ? 'at least ' : ''}${this.count} ${this.count === 1 ? 'fault' : 'faults'}. ${outcome}${lines}${rest}`,
    );
  }
}
