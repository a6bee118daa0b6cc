import { useRef, useState } from 'react';
import type { Filter, Value } from '@statbook/core';
import { type Field, fromUnits, unwrittenUnits } from '@statbook/core/internal/model';
import type { Measure } from '../../model/catalog.js';
import { formatTime } from '../../model/times.js';

/** A filter that holds only while a path still has the value that the editor was opened on. */
export function unchangedSince({ path, field, member }: Measure, seen: Value | null): Filter {
  const cell = field.cell(member);
  const value = seen ?? fromUnits(cell, unwrittenUnits(cell));
  // An unwritten best score meets no threshold, but it does pass for 0.
  if (value === false || value === 0) return { none: [path] };
  return value === true ? { all: [path] } : { atLeast: { [path]: value }, atMost: { [path]: value } };
}

/** The rules that an edit can run into, in words. */
export function rulesOf({ options, isTime }: Field): string[] {
  const { min, max, maxChange, increaseOnly, once, clamp } = options;
  return [
    min !== undefined && (isTime ? `not before ${formatTime(min)}` : `at least ${min}`),
    max !== undefined && (isTime ? `not after ${formatTime(max)}` : `at most ${max}`),
    clamp === true && 'held at its bounds',
    maxChange !== undefined && `steps of up to ${maxChange}${isTime ? ' ms' : ''}`,
    increaseOnly === true && 'never falls',
    once === true && 'written once',
  ].filter((rule) => rule !== false);
}

export interface Editing {
  /** The path whose editor is open. */
  readonly path: string | undefined;
  readonly open: (path: string) => void;
  /** Gives the keyboard back to whatever opened the editor. */
  readonly close: () => void;
}

export function useEditing(): Editing {
  const [path, setPath] = useState<string>();
  const opener = useRef<Element>(null);
  return {
    path,
    open(next) {
      opener.current = document.activeElement;
      setPath(next);
    },
    close() {
      setPath(undefined);
      if (opener.current instanceof HTMLElement) opener.current.focus({ preventScroll: true });
    },
  };
}
