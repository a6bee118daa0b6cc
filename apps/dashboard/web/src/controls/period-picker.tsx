import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PeriodUnit } from '@statbook/core';
import { type Field, parsePeriodSpec, periodName } from '@statbook/core/internal/model';
import { useBook } from '../model/book-context.js';
import { formatPeriod } from '../model/format.js';
import { unitsOf, windowsOf } from '../model/periods.js';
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
  /** It offers the periods and windows that any of these has. */
  readonly fields: readonly Field[];
  /** Empty for all time, or else what follows the `@` of a path. */
  readonly period: string;
  readonly onChange: (period: string) => void;
}

export function PeriodPicker({ fields, period, onChange }: PeriodPickerProps): ReactNode {
  const book = useBook();
  const units = unitsOf(...fields);
  if (units.length === 0) return null;
  const { first, last } = parsePeriodSpec(period) ?? {};
  const single = last === undefined ? first : undefined;
  const windows = [...new Set([...windowsOf(book, ...fields), ...(last ? [period] : [])])];

  const step = ({ unit, isRelative, index }: NonNullable<typeof single>, steps: number): void => {
    const present = book.catalog.type.calendar.indexAt(unit, book.nowMs());
    const next = (isRelative ? present + index : index) + steps;
    // The present period goes by its unit, so that a page left open follows the clock.
    onChange(next === present ? unit : periodName(unit, next));
  };
  return (
    <>
      <Segmented
        label="Period"
        choices={[['', 'All time'], ...units.map((each) => [each, UNIT_TITLES[each]] as const)]}
        value={single?.unit ?? period}
        onChange={onChange}
      />
      {single !== undefined && (
        <div className="stepper">
          <button type="button" aria-label={`Previous ${single.unit}`} onClick={() => step(single, -1)}>
            <ChevronLeft aria-hidden />
          </button>
          <span aria-live="polite">{formatPeriod(period)}</span>
          <button type="button" aria-label={`Next ${single.unit}`} onClick={() => step(single, 1)}>
            <ChevronRight aria-hidden />
          </button>
        </div>
      )}
      {windows.length > 0 && (
        <select
          aria-label="Window"
          className={last ? 'is-chosen' : undefined}
          value={last ? period : ''}
          onChange={({ target }) => onChange(target.value)}
        >
          <option value="" disabled>
            Last…
          </option>
          {windows.map((each) => (
            <option key={each} value={each}>
              {formatPeriod(each).replace(/^./, (letter) => letter.toUpperCase())}
            </option>
          ))}
        </select>
      )}
    </>
  );
}
