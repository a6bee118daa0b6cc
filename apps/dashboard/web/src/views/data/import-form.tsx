import { type ReactNode, useId } from 'react';
import type { ImportOptions, ImportReport } from '@statbook/store/files';
import { useCatalog } from '../../model/book-context.js';

export interface ImportChoices {
  /** The name of a record type to make from the file. */
  readonly newType?: string | undefined;
  readonly options: ImportOptions;
}

// Refusals name the command line's options, so each field shows the one it stands for.
const COLUMNS = [
  ['id', 'Id column', '--id'],
  ['label', 'Label column', '--label'],
  ['activity', 'Activity column', '--activity'],
  ['at', 'Time column', '--at'],
] as const;
const READING = [
  ['sheet', 'Sheet', '--sheet'],
  ['table', 'Table', '--table'],
  ['keyPattern', 'Key pattern', '--key-pattern'],
  ['namesFrom', 'Column of names', '--names-from'],
  ['valuesFrom', 'Column of values', '--values-from'],
  ['dateFormat', 'Date format', '--date-format'],
  ['encoding', 'Encoding', '--encoding'],
  ['delimiter', 'Separator', '--delimiter'],
  ['decimal', 'Decimal mark', '--decimal'],
] as const;
const SWITCHES = [
  ['skipBadRows', 'Skip bad rows'],
  ['again', 'Import again if seen before'],
  ['force', 'Force past guards'],
] as const;

interface ImportFormProps {
  readonly choices: ImportChoices;
  readonly report: ImportReport | undefined;
  readonly onChange: (choices: ImportChoices) => void;
}

export function ImportForm({ choices, report, onChange }: ImportFormProps): ReactNode {
  const { newType, options } = choices;
  const headersId = useId();
  const set = (change: ImportOptions): void => onChange({ newType, options: { ...options, ...change } });
  const textField = ([name, title, flag]: (typeof COLUMNS | typeof READING)[number], list?: string): ReactNode => (
    <label key={name} className="field">
      <span>
        {title} <code>{flag}</code>
      </span>
      <input
        list={list}
        placeholder={report?.columns.find(({ to }) => to === name)?.column}
        value={options[name] ?? ''}
        onChange={({ target }) => set({ [name]: target.value || undefined })}
      />
    </label>
  );
  return (
    <>
      <div className="fields">
        <label className="field">
          Into
          <select
            value={newType === undefined ? 'this' : 'new'}
            onChange={({ target }) =>
              onChange({
                options: { ...options, map: undefined },
                newType: target.value === 'new' ? 'imported' : undefined,
              })
            }
          >
            <option value="this">{useCatalog().name}</option>
            <option value="new">A new record type</option>
          </select>
        </label>
        {newType !== undefined && (
          <label className="field">
            Name of the type
            <input value={newType} onChange={({ target }) => onChange({ options, newType: target.value })} />
          </label>
        )}
        <label className="field">
          Values
          <select
            value={options.mode ?? 'submit'}
            onChange={({ target }) => set({ mode: target.value as ImportOptions['mode'] })}
          >
            <option value="submit">Fold in by each rule</option>
            <option value="set">Overwrite</option>
          </select>
        </label>
      </div>
      <div className="fields">
        {COLUMNS.map((column) => textField(column, headersId))}
        <datalist id={headersId}>
          {[...new Set([...(report?.columns.map(({ column }) => column) ?? []), ...(report?.unused ?? [])])].map(
            (header) => (
              <option key={header} value={header} />
            ),
          )}
        </datalist>
      </div>
      <div className="actions">
        {SWITCHES.map(([name, title]) => (
          <label key={name} className="check">
            <input
              type="checkbox"
              checked={options[name] ?? false}
              onChange={({ target }) => set({ [name]: target.checked })}
            />
            {title}
          </label>
        ))}
      </div>
      <details>
        <summary>How the file is read</summary>
        <div className="fields">{READING.map((option) => textField(option))}</div>
      </details>
    </>
  );
}
