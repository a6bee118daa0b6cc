import type { ImportReport } from '@statbook/store/files';
import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { useFirst } from '../../controls/paging.js';
import { choicesOf } from '../../controls/path-picker.js';
import { Picker } from '../../controls/picker.js';
import { useCatalog } from '../../model/book-context.js';
import { countOf } from '../../model/format.js';

const FIRST_COLUMNS = 30;

interface ImportPreviewProps {
  readonly report: ImportReport;
  /** Sends an unused column to a path. Undefined where the record type is still to be made. */
  readonly onMap: ((column: string, path: string) => void) | undefined;
}

/** What an import would do. */
export function ImportPreview({ report, onMap }: ImportPreviewProps): ReactNode {
  const catalog = useCatalog();
  const { rows, subjects, skipped, unused, notes, faults } = report;
  const [columns, footer] = useFirst(
    [...report.columns, ...unused.map((column) => ({ column, to: undefined }))],
    FIRST_COLUMNS,
  );
  const targets = choicesOf(catalog, true).filter(({ value }) => {
    const { field, isFlag } = catalog.describe(value);
    return field.ratio === undefined && (field.kind !== 'flags' || isFlag);
  });
  return (
    <section className="preview stack" aria-label="Preview">
      <p role="status">
        <strong>{countOf(rows - skipped, 'row')}</strong> will be written to{' '}
        <strong>{countOf(subjects, 'subject')}</strong>
        {skipped > 0 && `, and ${countOf(skipped, 'bad row')} left out`}.
      </p>
      <ul className="mapping">
        {columns.map(({ column, to }, index) => (
          <li key={index}>
            <bdi className="clip" title={column}>
              {column}
            </bdi>
            <ArrowRight className="muted" role="img" aria-label="goes to" />
            {to !== undefined ? (
              <code className="clip" title={to}>
                {to}
              </code>
            ) : onMap === undefined ? (
              <span className="muted">Not used</span>
            ) : (
              <Picker label={`Path for ${column}`} choices={targets} onPick={(path) => onMap(column, path)}>
                Not used
              </Picker>
            )}
          </li>
        ))}
      </ul>
      {footer}
      {notes.length + faults.length > 0 && (
        <ul className="notes muted">
          {[...notes, ...faults].map((note, index) => (
            <li key={index}>{note}</li>
          ))}
        </ul>
      )}
    </section>
  );
}
