import { type CounterOptions, type RecordDefinition, type Schema, StatbookError, StatRecord } from '../src/index.js';

/** Settings for fast-check that make every run try the same cases. */
export const seeded = (numRuns = 300) => ({ seed: 20_260_101, numRuns });

/** A loosely typed record, so that tests can pass what the compiler would refuse. */
export function recordOf(groups: RecordDefinition, timeZone = 'UTC'): StatRecord {
  const schema: Schema = { timeZone, records: { player: groups } };
  return new StatRecord(schema, 'player' as string);
}

export const statsOf = (counters: Record<string, CounterOptions>, timeZone?: string) =>
  recordOf({ stats: { counters } }, timeZone);

/** The error that an action is refused with, or undefined if it is not. Any other exception passes through. */
export function refusalOf(action: () => unknown): StatbookError | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    if (error instanceof StatbookError) return error;
    throw error;
  }
}

export const codeOf = (action: () => unknown) => refusalOf(action)?.code;
