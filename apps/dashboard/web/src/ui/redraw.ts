import { useEffect, useReducer } from 'react';

/** Draws a component again and again, for text that follows the clock. */
export function useRedraw(everyMs: number): void {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const timer = setInterval(redraw, everyMs);
    return () => clearInterval(timer);
  }, [everyMs]);
}
