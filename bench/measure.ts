/** One kind of work, done by us and by a peer, turn about. Each list has one figure a round. */
export interface Comparison {
  readonly work: string;
  /** A rate is better high; a time is better low. */
  readonly unit: 'per second' | 'ms';
  readonly ours: readonly number[];
  readonly peer: string;
  readonly theirs: readonly number[];
  /** The least ratio of rates, or the greatest ratio of times, that we aim for. */
  readonly target?: number;
}

/** A figure of ours that has no peer. */
export interface Figure {
  readonly what: string;
  readonly value: string;
}

export interface Results {
  readonly comparisons: readonly Comparison[];
  readonly figures: readonly Figure[];
}

export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((left, right) => left - right)[Math.floor(share * (values.length - 1) + 0.5)] ?? NaN;
}

export async function timeMs(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs each side once a round, so that all meet the same load on the machine. A first round only warms up. */
export async function turnAbout<Name extends string>(
  rounds: number,
  sides: Record<Name, () => number | Promise<number>>,
): Promise<Record<Name, number[]>> {
  const names = Object.keys(sides) as Name[];
  const figures = Object.fromEntries(names.map((name) => [name, [] as number[]])) as Record<Name, number[]>;
  for (let round = 0; round <= rounds; round++) {
    for (const name of names) {
      const figure = await sides[name]();
      if (round > 0) figures[name].push(figure);
    }
  }
  return figures;
}

/** A benchmark whose side gives a wrong answer has measured nothing. */
export function checkEqual(actual: unknown, expected: unknown, what: string): void {
  const [got, wanted] = [JSON.stringify(actual), JSON.stringify(expected)];
  if (got !== wanted) throw new Error(`${what}: wanted ${wanted}, got ${got}.`);
}
