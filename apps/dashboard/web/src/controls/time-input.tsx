import { type ComponentProps, type ReactNode, useEffect, useRef } from 'react';
import { useBook } from '../model/book-context.js';
import { formatExactTime, readTypedTime } from '../model/times.js';

const FORMS = 'Write a date such as 2026-12-21 18:30, or now, now+10m or now-1d.';

/** A field for a date or `now+10m`. Its form is not sent while it holds anything else. */
export function TimeInput(props: ComponentProps<'input'> & { readonly value: string }): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const isTime = readTypedTime(props.value, useBook().nowMs()) !== undefined;
  useEffect(() => input.current?.setCustomValidity(isTime ? '' : FORMS), [isTime]);
  return (
    <input
      ref={input}
      className="time-input"
      placeholder="now+10m"
      autoCapitalize="off"
      spellCheck={false}
      {...props}
    />
  );
}

/** How the text of a `TimeInput` is understood, or else what it takes. */
export function TimeHint({ text }: { text: string }): ReactNode {
  const timeMs = readTypedTime(text, useBook().nowMs());
  return <small className="time-hint muted">{timeMs === undefined ? FORMS : formatExactTime(timeMs)}</small>;
}
