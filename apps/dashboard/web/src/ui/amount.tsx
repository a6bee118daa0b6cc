import { Check } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Value } from '@statbook/core';
import type { Field } from '@statbook/core/internal/model';
import { formatNumber } from '../model/format.js';

/** Text that glows for a moment when it changes. */
export function Changing({ text }: { text: string }): ReactNode {
  const [seen, setSeen] = useState({ text, changes: 0 });
  if (seen.text !== text) setSeen({ text, changes: seen.changes + 1 });
  return (
    <span key={seen.changes} className={seen.changes > 0 ? 'changed' : undefined}>
      {text}
    </span>
  );
}

/** A value with its unit. Null is unwritten, which is not the same as zero. */
export function Amount({ value, field }: { value: Value | null; field?: Field }): ReactNode {
  if (value === null) return <span className="unwritten" role="img" aria-label="unwritten" title="Never written" />;
  if (value === true) return <Check className="tick" role="img" aria-label="set" />;
  if (value === false) return <span className="muted">no</span>;
  return (
    <span className="amount" title={field?.isExact === false ? String(value) : undefined}>
      <Changing text={formatNumber(value, field)} />
      {field?.options.unit !== undefined && <small> {field.options.unit}</small>}
    </span>
  );
}
