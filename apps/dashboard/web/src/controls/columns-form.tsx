import { type ReactNode, useRef, useState } from 'react';
import { LIMITS } from '@statbook/core/internal/validation';
import { go } from '../data/route.js';
import { useCatalog } from '../model/book-context.js';
import { type Measure, withPeriod } from '../model/catalog.js';
import { writeColumns } from '../model/columns.js';
import { formatPathTitle } from '../model/format.js';
import { Chip } from './chip.js';
import { MeasurePicker } from './measure-picker.js';

interface ColumnsFormProps {
  readonly columns: readonly string[];
  /** The value that is shown anyway. */
  readonly fixed: Measure;
  readonly onClose: () => void;
}

/** Edits the `with` of the address. It stays open, since columns are seldom added one at a time. */
export function ColumnsForm({ columns, fixed, onClose }: ColumnsFormProps): ReactNode {
  const catalog = useCatalog();
  const [picked, setPicked] = useState<Measure>();
  const adder = useRef<HTMLButtonElement>(null);
  const shown = [withPeriod(fixed.path, fixed.period), ...columns];
  const measure = picked ?? catalog.numbers.find(({ path }) => !shown.includes(path)) ?? fixed;
  const path = withPeriod(measure.path, measure.period);
  const canAdd = !shown.includes(path) && columns.length < LIMITS.valuesPerRow;

  const remove = (column: string): void => {
    go({ with: writeColumns(columns.filter((each) => each !== column)) });
    adder.current?.focus();
  };
  return (
    <form
      className="clause-form"
      aria-label="Columns"
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
      onSubmit={(event) => {
        event.preventDefault();
        if (!canAdd) return;
        go({ with: writeColumns([...columns, path]) });
        setPicked(undefined);
      }}
    >
      <MeasurePicker measure={measure} onPick={setPicked} />
      {/* Not `disabled`, which would take the keyboard away from it. */}
      <button ref={adder} className="button primary" aria-disabled={!canAdd}>
        Add column
      </button>
      <button type="button" className="button plain" onClick={onClose}>
        Done
      </button>
      {columns.length > 0 && (
        <ul className="chips" aria-label="Columns shown">
          {columns.map((column) => (
            <Chip key={column} noun="column" words={formatPathTitle(catalog, column)} onRemove={() => remove(column)} />
          ))}
        </ul>
      )}
    </form>
  );
}
