import type { ReactNode } from 'react';
import type { Change } from '@statbook/core';
import { useCatalog } from '../model/book-context.js';
import { formatPathTitle, formatValue } from '../model/format.js';

/** A value's name, with what it was and what it became. */
export function ChangeLine({ change: { path, before, after } }: { change: Change }): ReactNode {
  const catalog = useCatalog();
  const field = catalog.tryDescribe(path)?.field;
  return (
    <div className="change-line">
      <bdi className="clip" title={path}>
        {formatPathTitle(catalog, path)}
      </bdi>
      <span className={field?.isTime ? 'amount date' : 'amount'}>
        <span className="muted">{formatValue(before, field)} → </span>
        {formatValue(after, field)}
      </span>
    </div>
  );
}
