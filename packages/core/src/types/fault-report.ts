// A builder is often called from a generic function, where its faults cannot be worked out, and no argument fits a
// condition that is still open. So the faults are put in a report, which has a key only for those that are proved.

type KeyFor<Faults> = Faults extends string ? 'faults' : never;

/**
 * Give it as the default of a type parameter of its own. In a parameter's type, it would be judged once, and
 * found clean, where the function is declared.
 */
export type FaultReport<Faults> = { found: Record<KeyFor<Faults>, Faults> };

/** `Given` if the report is clean; otherwise its sentences, for the compiler to show. */
export type IfClean<Report, Given> = Report extends { found: { faults?: never } }
  ? Given
  : Report extends { found: { faults: infer Faults } }
    ? Faults
    : Given;
