import type { ReactNode } from 'react';
import { runsOf } from './runs.js';

const [WIDTH, HEIGHT, MARGIN] = [100, 28, 2];

/** The shape of a run of values, with no axes. Null is a gap. */
export function Sparkline({ values, label }: { values: readonly (number | null)[]; label: string }): ReactNode {
  const written = values.filter((value) => value !== null);
  if (values.length < 2 || written.length === 0) return null;
  const [low, high] = [Math.min(0, ...written), Math.max(0, ...written)];
  const x = (index: number): string => ((index / (values.length - 1)) * WIDTH).toFixed(1);
  const y = (value: number): string =>
    (HEIGHT - MARGIN - ((value - low) / (high - low || 1)) * (HEIGHT - 2 * MARGIN)).toFixed(1);
  const drawRun = (run: [index: number, value: number][]): ReactNode => {
    const first = run[0]?.[0] ?? 0;
    const points = run.map(([index, value]) => `${x(index)},${y(value)}`).join(' ');
    // A circle would be stretched with the box, but the round cap of a line of no length is not.
    if (run.length === 1) return <polyline key={first} className="alone" points={`${points} ${points}`} />;
    return (
      <g key={first}>
        <polygon points={`${x(first)},${HEIGHT} ${points} ${x(first + run.length - 1)},${HEIGHT}`} />
        <polyline points={points} />
      </g>
    );
  };
  return (
    <svg
      className="sparkline"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      preserveAspectRatio="none"
      role="img"
      aria-label={label}
    >
      <title>{label}</title>
      {runsOf(values).map(drawRun)}
    </svg>
  );
}
