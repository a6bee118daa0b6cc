import type { ReactNode } from 'react';
import type { Field } from '@statbook/core/internal/model';
import type { NumberSummary, TimeSummary } from '@statbook/store';
import { formatFigure } from '../../model/format.js';
import { Amount, Changing } from '../../ui/amount.js';

export function Figures({ summary, field }: { summary: NumberSummary | TimeSummary; field: Field }): ReactNode {
  const held = (value: number | null): ReactNode => <Amount value={value} field={field} />;
  const worked = (value: number | null): ReactNode =>
    value === null ? held(null) : <Changing text={formatFigure(value)} />;
  // A sum of rates or of best scores means nothing.
  const addsUp = field.rule === 'sum' && !field.isDerived;
  const ofTimes = { Earliest: held(summary.min), Latest: held(summary.max), Median: held(summary.median) };
  const ofNumbers = {
    ...(addsUp && { Subjects: <Amount value={summary.count} />, Total: held(summary.sum) }),
    Mean: worked(summary.mean),
    Median: worked(summary.median),
    Lowest: held(summary.min),
    Highest: held(summary.max),
    '90th percentile': held(summary.p90),
    '99th percentile': held(summary.p99),
  };
  return (
    <dl className="figures">
      {Object.entries(field.isTime ? ofTimes : ofNumbers).map(([name, figure]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{figure}</dd>
        </div>
      ))}
    </dl>
  );
}
