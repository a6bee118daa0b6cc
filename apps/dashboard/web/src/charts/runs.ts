/** The stretches of a series between its gaps, each value with its index. */
export function runsOf(values: readonly (number | null)[]): [index: number, value: number][][] {
  const runs: [number, number][][] = [];
  values.forEach((value, index) => {
    if (value === null) return;
    if ((values[index - 1] ?? null) === null) runs.push([]);
    runs.at(-1)?.push([index, value]);
  });
  return runs;
}
