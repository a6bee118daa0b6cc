import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PeriodUnit } from '@statbook/core';
import { parsePeriod, periodName } from '@statbook/core/internal/model';
import { useBook } from '../model/book-context.js';
import { formatPeriod } from '../model/format.js';
import { Segmented } from './segmented.js';

export const UNIT_TITLES: Readonly<Record<PeriodUnit, string>> = {
  minute: 'Minute',
  hour: 'Hour',
  day: 'Day',
  week: 'Week',
  month: 'Month',
  year: 'Year',
};

interface PeriodPickerProps {
  readonly units: readonly PeriodUnit[];
  /** Empty for all time, a unit for the present period, or a period's name. */
  readonly period: string;
  readonly onChange: (period: string) => void;
}

export function PeriodPicker({ units, period, onChange }: PeriodPickerProps): ReactNode {
  const { catalog, nowMs } = useBook();
  if (units.length === 0) return null;
  const named = parsePeriod(period);
  const unit = named?.unit ?? units.find((candidate) => candidate === period);

  const step = (by: PeriodUnit, steps: number): void => {
    const present = catalog.type.calendar.indexAt(by, nowMs());
    const next = (named?.index ?? present) + steps;
    // The present period goes by its unit, so that a page left open follows the clock.
    onChange(next === present ? by : periodName(by, next));
  };
  return (
    <>
      <Segmented
        label="Period"
        choices={[['', 'All time'], ...units.map((each) => [each, UNIT_TITLES[each]] as const)]}
        value={unit ?? ''}
        onChange={onChange}
      />
      {unit !== undefined && (
        <div className="stepper">
          <button type="button" aria-label={`Previous ${unit}`} onClick={() => step(unit, -1)}>
            <ChevronLeft aria-hidden />
          </button>
          <span aria-live="polite">{formatPeriod(period)}</span>
          <button type="button" aria-label={`Next ${unit}`} onClick={() => step(unit, 1)}>
            <ChevronRight aria-hidden />
          </button>
        </div>
      )}
    </>
  );
}
