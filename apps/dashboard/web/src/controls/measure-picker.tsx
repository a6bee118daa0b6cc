import type { ReactNode } from 'react';
import { useBook } from '../model/book-context.js';
import type { Measure } from '../model/catalog.js';
import { formatPeriod } from '../model/format.js';
import { unitsOf, windowsOf } from '../model/periods.js';
import { PathPicker } from './path-picker.js';

/** Any number or flag, and then its period or window if it has some. */
export function MeasurePicker({ measure, onPick }: { measure: Measure; onPick: (next: Measure) => void }): ReactNode {
  const periods = [...unitsOf(measure.field), ...windowsOf(useBook(), measure.field)];
  return (
    <>
      <PathPicker measure={measure} withFlags onPick={onPick} />
      {periods.length > 0 && (
        <select
          aria-label="Period"
          value={measure.period}
          onChange={({ target }) => onPick({ ...measure, period: target.value })}
        >
          <option value="">all time</option>
          {periods.map((period) => (
            <option key={period} value={period}>
              {formatPeriod(period)}
            </option>
          ))}
        </select>
      )}
    </>
  );
}
