import { Check } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Value } from '@statbook/core';
import type { Field } from '@statbook/core/internal/model';
import { formatNumber, unitWord } from '../model/format.js';
import { formatExactTime } from '../model/times.js';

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

/** The whole of a value that is shown rounded. */
function exactly(value: number, field: Field | undefined): string | undefined {
  if (field?.isTime) return value === 0 ? undefined : formatExactTime(value);
  return field?.isExact === false ? String(value) : undefined;
}

/** A value with its unit. Null is unwritten, which is not the same as zero. */
export function Amount({ value, field }: { value: Value | null; field?: Field }): ReactNode {
  if (value === null) {
    const [label, title] = field?.liveStreak ? ['no streak', 'No streak is alive'] : ['unwritten', 'Never written'];
    return <span className="unwritten" role="img" aria-label={label} title={title} />;
  }
  if (value === true) return <Check className="tick" role="img" aria-label="set" />;
  if (value === false) return <span className="muted">no</span>;
  const unit = unitWord(value, field);
  return (
    <span className={field?.isTime ? 'amount date' : 'amount'} title={exactly(value, field)}>
      <Changing text={formatNumber(value, field)} />
      {unit !== undefined && <small> {unit}</small>}
    </span>
  );
}
