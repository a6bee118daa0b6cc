import type { ReactNode } from 'react';
import type { Filter } from '@statbook/core';
import { useHistogram } from '../data/queries.js';
import { Empty, Loaded } from '../ui/states.js';
import { Chart } from './chart.js';

export function Histogram({ path, where }: { path: string; where?: Filter | undefined }): ReactNode {
  return (
    <div className="chart-box">
      <Loaded answer={useHistogram(path, where)}>
        {(bins) =>
          bins.length === 0 ? (
            <Empty title="No values yet">The spread shows once a subject has written this number.</Empty>
          ) : (
            <Chart
              label="How many subjects fall in each range"
              draw={(plots, size) => plots.drawHistogram(bins, size)}
            />
          )
        }
      </Loaded>
    </div>
  );
}
