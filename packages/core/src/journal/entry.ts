import type { Cell } from '../model/cell.js';
import type { Plan } from '../update/plan.js';

/** A float's way from one value to another, in units. */
export interface FloatMove {
  readonly cell: Cell;
  readonly before: number | undefined;
  readonly after: number | undefined;
}

/** An update to make again at commit. */
export interface JournalEntry {
  readonly plan: Plan;
  /** Its place among the steps of its journal. */
  readonly order: number;
  readonly timeMs: number;
  /** Of float adds that were joined: what they did one by one. Their sum, added at once, would round differently. */
  readonly moves?: readonly FloatMove[] | undefined;
}
