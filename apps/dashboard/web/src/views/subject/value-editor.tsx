import { type ChangeEvent, type FocusEvent, type ReactNode, useId, useState } from 'react';
import { StatbookError, type Value } from '@statbook/core';
import type { LooseUpdate } from '@statbook/core/internal/types';
import { TimeHint, TimeInput } from '../../controls/time-input.js';
import { useUpdate } from '../../data/queries.js';
import type { Measure } from '../../model/catalog.js';
import { formatValue } from '../../model/format.js';
import { timeToEdit, timeToSend } from '../../model/times.js';
import { Problem } from '../../ui/states.js';
import { rulesOf, unchangedSince } from './edits.js';

interface ValueEditorProps {
  readonly id: string;
  readonly measure: Measure;
  /** What the book holds now, which may change while the editor is open. */
  readonly value: Value | null;
  readonly onClose: () => void;
  /** What to know before editing, shown above the fields. */
  readonly children?: ReactNode;
}

export function ValueEditor({ id, measure, value, onClose, children }: ValueEditorProps): ReactNode {
  const { path, title, field, isFlag } = measure;
  const [seen, setSeen] = useState(value);
  const [text, setText] = useState(typeof value !== 'number' ? '' : field.isTime ? timeToEdit(value) : String(value));
  const [reason, setReason] = useState('');
  const [force, setForce] = useState(false);
  const update = useUpdate(id);
  const problemId = useId();

  const send = (change: LooseUpdate): void => {
    const explained = reason.trim() === '' ? {} : { reason: reason.trim() };
    update.mutate({ ...change, ...explained, if: unchangedSince(measure, seen), force }, { onSuccess: onClose });
  };
  const code = update.error instanceof StatbookError ? update.error.code : undefined;
  const rules = [...rulesOf(field), ...(field.cooldown ? ['an edit ignores the cooldown'] : [])];
  const valueProps = {
    required: true,
    autoFocus: true,
    'aria-invalid': update.isError,
    'aria-describedby': update.isError ? problemId : undefined,
    value: text,
    onFocus: ({ target }: FocusEvent<HTMLInputElement>) => target.select(),
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => setText(target.value),
  };
  return (
    <form
      className="editor"
      aria-label={`Edit ${title}`}
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
      onSubmit={(event) => {
        event.preventDefault();
        const typed = field.isTime ? timeToSend(text) : Number(text);
        send({ set: { [path]: isFlag ? seen !== true : typed } });
      }}
    >
      {children}
      {!isFlag && (
        <label className={field.isTime ? 'field wide' : 'field'}>
          New value
          {field.isTime ? <TimeInput {...valueProps} /> : <input type="number" step="any" {...valueProps} />}
        </label>
      )}
      <label className="field wide">
        Reason
        <input
          autoFocus={isFlag}
          placeholder="Kept in the history"
          value={reason}
          onChange={({ target }) => setReason(target.value)}
        />
      </label>
      {field.isTime && <TimeHint text={text} />}
      {code === 'CONDITION_FAILED' ? (
        <Problem id={problemId}>
          Not saved: this became {value === null ? 'unwritten' : formatValue(value, field)} while you were editing.{' '}
          <button
            type="button"
            className="text-button"
            onClick={() => {
              setSeen(value);
              update.reset();
            }}
          >
            Edit the newer value
          </button>
        </Problem>
      ) : (
        update.error && <Problem id={problemId}>{update.error.message}</Problem>
      )}
      {(code === 'RULE_BROKEN' || force) && (
        <label className="check">
          <input type="checkbox" checked={force} onChange={({ target }) => setForce(target.checked)} /> Force it this
          once
        </label>
      )}
      <div className="editor-actions">
        <button className="button primary" disabled={update.isPending}>
          {isFlag ? (seen === true ? 'Clear flag' : 'Set flag') : 'Save'}
        </button>
        <button type="button" className="button plain" onClick={onClose}>
          Cancel
        </button>
        <span className="spacer muted">{rules.join(', ')}</span>
        {seen !== null && field.kind !== 'flags' && (
          <button
            type="button"
            className="button plain danger"
            disabled={update.isPending}
            onClick={() => send({ reset: [path] })}
          >
            Reset to unwritten
          </button>
        )}
      </div>
    </form>
  );
}
