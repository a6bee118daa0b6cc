import { ChevronsUpDown } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useId, useRef, useState } from 'react';
import { countOf } from '../model/format.js';

const MAX_SHOWN = 100;

export interface Choice {
  readonly value: string;
  readonly title: string;
  readonly hint?: string | undefined;
}

interface PickerProps {
  readonly label: string;
  /** What the closed picker shows. */
  readonly children: ReactNode;
  /** Undefined while they load. */
  readonly choices: readonly Choice[] | undefined;
  readonly onPick: (value: string) => void;
  /** Told of the text typed, and of undefined on closing, for choices that must be fetched. */
  readonly onType?: (text: string | undefined) => void;
  /** Offers the text typed as a choice, where names are open. */
  readonly takesAny?: boolean;
}

export const matches = (text: string, ...names: (string | undefined)[]): boolean =>
  names.some((name) => name?.toLowerCase().includes(text.trim().toLowerCase()));

/** A choice among any number of things, narrowed by typing. */
export function Picker({ label, children, choices, onPick, onType, takesAny = false }: PickerProps): ReactNode {
  const [text, setText] = useState<string>();
  const [cursor, setCursor] = useState(0);
  const opener = useRef<HTMLButtonElement>(null);
  const listId = useId();

  const typed = text?.trim() ?? '';
  const found = text === undefined ? [] : (choices ?? []).filter(({ title, hint }) => matches(text, title, hint));
  const isNew = takesAny && typed !== '' && !found.some(({ value }) => value === typed);
  const shown = [...found.slice(0, MAX_SHOWN), ...(isNew ? [{ value: typed, title: `Use “${typed}”` }] : [])];

  const type = (next: string | undefined): void => {
    setText(next);
    setCursor(0);
    onType?.(next);
  };
  const finish = (choice?: Choice): void => {
    type(undefined);
    opener.current?.focus();
    if (choice !== undefined) onPick(choice.value);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') finish();
    else if (event.key === 'Enter') {
      if (shown[cursor] !== undefined) finish(shown[cursor]);
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      const next = (cursor + (event.key === 'ArrowDown' ? 1 : shown.length - 1)) % Math.max(1, shown.length);
      setCursor(next);
      document.getElementById(`${listId}-${next}`)?.scrollIntoView({ block: 'nearest' });
    } else return;
    event.preventDefault();
    event.stopPropagation();
  };

  return (
    <div className="picker" onBlur={(event) => event.currentTarget.contains(event.relatedTarget) || type(undefined)}>
      <button
        ref={opener}
        type="button"
        className="button"
        aria-haspopup="listbox"
        aria-expanded={text !== undefined}
        onClick={() => type(text === undefined ? '' : undefined)}
      >
        <span className="unseen">{label}: </span>
        <span className="clip">{children}</span>
        <ChevronsUpDown className="muted" aria-hidden />
      </button>
      {text !== undefined && (
        <div className="popover">
          <input
            autoFocus
            role="combobox"
            aria-label={label}
            aria-expanded
            aria-controls={listId}
            aria-activedescendant={shown[cursor] && `${listId}-${cursor}`}
            placeholder="Type to search"
            value={text}
            onChange={({ target }) => type(target.value)}
            onKeyDown={onKeyDown}
          />
          <ul id={listId} role="listbox" aria-label={label} tabIndex={-1}>
            {shown.map((choice: Choice, index) => (
              <li
                key={choice.value}
                id={`${listId}-${index}`}
                role="option"
                aria-selected={index === cursor}
                onPointerMove={() => setCursor(index)}
                onClick={() => finish(choice)}
              >
                <bdi className="clip">{choice.title}</bdi>
                {choice.hint !== choice.title && <bdi className="clip hint">{choice.hint}</bdi>}
              </li>
            ))}
          </ul>
          {shown.length === 0 && <p className="muted">{choices === undefined ? 'Loading…' : 'Nothing matches.'}</p>}
          {found.length > MAX_SHOWN && (
            <p className="muted">Type to narrow {countOf(found.length - MAX_SHOWN, 'more', 'more')}.</p>
          )}
        </div>
      )}
    </div>
  );
}
