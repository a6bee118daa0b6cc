import { ArrowRight, Undo2, X } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ImportReport } from '@statbook/store/files';
import { useFirst } from '../../controls/paging.js';
import { choicesOf } from '../../controls/path-picker.js';
import { Picker } from '../../controls/picker.js';
import { useCatalog } from '../../model/book-context.js';
import { countOf } from '../../model/format.js';
import type { ImportChoices } from './import-form.js';

const FIRST_COLUMNS = 30;

interface ImportPreviewProps {
  readonly report: ImportReport;
  readonly choices: ImportChoices;
  readonly onChange: (choices: ImportChoices) => void;
}

/** What an import would do. A column can be left out, or sent to a path. */
export function ImportPreview({ report, choices, onChange }: ImportPreviewProps): ReactNode {
  const catalog = useCatalog();
  const { rows, subjects, skipped, unused, notes, faults } = report;
  const { map = {}, skip = [] } = choices.options;
  const [columns, footer] = useFirst(
    [...report.columns, ...[...new Set([...unused, ...skip])].map((column) => ({ column, to: undefined }))],
    FIRST_COLUMNS,
  );
  const targets = choicesOf(catalog, true).filter(({ value }) => {
    const { field, isFlag } = catalog.describe(value);
    return !field.isDerived && (field.kind !== 'flags' || isFlag);
  });
  /** With no path, the column goes wherever its header leads. */
  const route = (column: string, isSkipped: boolean, path?: string): void => {
    const mapped = Object.entries(map).filter(([header]) => header !== column);
    const options = {
      ...choices.options,
      map: Object.fromEntries(path === undefined ? mapped : [...mapped, [column, path] as const]),
      skip: isSkipped ? [...skip, column] : skip.filter((header) => header !== column),
    };
    onChange({ ...choices, options });
  };
  return (
    <section className="preview stack" aria-label="Preview">
      <p role="status">
        <strong>{countOf(rows - skipped, 'row')}</strong> will be written to{' '}
        <strong>{countOf(subjects, 'subject')}</strong>
        {skipped > 0 && `, and ${countOf(skipped, 'bad row')} left out`}.
      </p>
      <ul className="mapping">
        {columns.map(({ column, to }) => (
          <li key={JSON.stringify([column, to])}>
            <bdi className="clip" title={column}>
              {column}
            </bdi>
            <ArrowRight className="muted" role="img" aria-label="goes to" />
            {to !== undefined ? (
              <code className="clip" title={to}>
                {to}
              </code>
            ) : choices.newType !== undefined ? (
              <span className="muted">Not used</span>
            ) : (
              <Picker label={`Path for ${column}`} choices={targets} onPick={(path) => route(column, false, path)}>
                Not used
              </Picker>
            )}
            {to?.includes('.') && (
              <button className="button plain icon" title={`Leave ${column} out`} onClick={() => route(column, true)}>
                <X className="muted" aria-hidden />
              </button>
            )}
            {to === undefined && skip.includes(column) && (
              <button className="button plain icon" title={`Use ${column}`} onClick={() => route(column, false)}>
                <Undo2 className="muted" aria-hidden />
              </button>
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
