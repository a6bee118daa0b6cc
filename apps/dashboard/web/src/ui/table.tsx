import type { ReactNode } from 'react';

/** A table that scrolls sideways by itself, by keyboard too, rather than widening the page. */
export function Table({
  label,
  className,
  children,
}: {
  label: string;
  className?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="table-scroll" tabIndex={0} role="group" aria-label={label}>
      <table className={className}>{children}</table>
    </div>
  );
}
