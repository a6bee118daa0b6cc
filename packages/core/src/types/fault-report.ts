// A builder is often called from a generic function, where its faults cannot be worked out, and no argument fits a
// condition that is still open. So the faults are put in a report, which has a key only for those that are proved.

type KeyFor<Faults> = Faults extends string ? 'faults' : never;

/**
 * Give it as the default of a type parameter of its own. In a parameter's type, it would be judged once, and
 * found clean, where the function is declared.
 */
export type FaultReport<Faults> = { found: Record<KeyFor<Faults>, Faults> };

/**
 * `Given` if the report is clean; otherwise its sentences, for the compiler to show.
 * The key is looked up with `infer`, since a test for it would take each open condition as one that may hold.
 */
export type IfClean<Report, Given> = Report extends { found: { faults?: infer Faults } }
  ? unknown extends Faults
    ? Given
    : Faults
  : Given;
