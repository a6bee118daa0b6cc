import { type ReactNode, useEffect, useRef, useState } from 'react';
import type * as Plots from './plots.js';

interface ChartProps {
  readonly label: string;
  /** Drawn again when its identity changes. */
  readonly draw: (plots: typeof Plots, size: Plots.Size) => Element;
}

/** A plot that fills its box. The plotting library is large, so it loads after the first content. */
export function Chart({ label, draw }: ChartProps): ReactNode {
  const box = useRef<HTMLDivElement>(null);
  const [plots, setPlots] = useState<typeof Plots>();
  const [size, setSize] = useState<Plots.Size>();
  const [isPointedAt, setPointedAt] = useState(false);

  useEffect(() => {
    import('./plots.js').then(setPlots, () => box.current?.replaceChildren('The chart did not load. Reload the page.'));
    const observer = new ResizeObserver(([entry]) => {
      if (entry) setSize({ width: entry.contentRect.width, height: entry.contentRect.height });
    });
    if (box.current) observer.observe(box.current);
    return () => observer.disconnect();
  }, []);

  useEffect(() => {
    // Drawing again would take the tip from under the pointer.
    if (plots === undefined || size === undefined || (isPointedAt && box.current?.hasChildNodes())) return;
    const figure = draw(plots, size);
    // The content security policy forbids Plot's inline style sheet; charts.css stands in for it.
    figure.querySelector('style')?.remove();
    figure.setAttribute('aria-hidden', 'true');
    box.current?.replaceChildren(figure);
  }, [plots, size, draw, isPointedAt]);

  return (
    <div
      ref={box}
      className="chart"
      role="img"
      aria-label={label}
      onPointerEnter={() => setPointedAt(true)}
      onPointerLeave={() => setPointedAt(false)}
    />
  );
}
