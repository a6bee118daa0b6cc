import { Award } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Value } from '@statbook/core';
import { useCatalog } from '../model/book-context.js';
import { formatNumber, formatPathTitle, formatValue } from '../model/format.js';

export interface ValueChange {
  readonly path: string;
  /** Missing where only the present value is known. */
  readonly before?: Value | undefined;
  readonly after: Value;
}

/** One change in a few words: "+25 XP", "High score 9,100", or a flag. */
export function ChangeChip({ path, before, after }: ValueChange): ReactNode {
  const catalog = useCatalog();
  const [title, field] = [formatPathTitle(catalog, path), catalog.tryDescribe(path)?.field];
  if (typeof after === 'boolean') {
    return (
      <span className={after ? 'shift gained' : 'shift'}>
        {after ? <Award aria-hidden /> : 'cleared'} <bdi>{title}</bdi>
      </span>
    );
  }
  const step = typeof before === 'number' && field?.rule === 'sum' && !field.isDerived ? after - before : undefined;
  return (
    <span className="shift">
      <bdi>{title}</bdi>{' '}
      {step === undefined ? (
        <b>{formatValue(after, field)}</b>
      ) : (
        <b className={step < 0 ? 'fall' : 'rise'}>{`${step < 0 ? '−' : '+'}${formatNumber(Math.abs(step), field)}`}</b>
      )}
    </span>
  );
}
