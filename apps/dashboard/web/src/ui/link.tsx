import type { ComponentProps, MouseEvent, ReactNode } from 'react';
import { hrefOf, type Route, visit } from '../data/route.js';

/** A real link, so that it can be copied or opened in a tab, which a plain click follows without a reload. */
export function Link({ to, ...rest }: { to: Route } & ComponentProps<'a'>): ReactNode {
  const href = hrefOf(to);
  const follow = (event: MouseEvent): void => {
    if (event.metaKey || event.ctrlKey || event.shiftKey || event.altKey) return;
    event.preventDefault();
    visit(href);
    scrollTo(0, 0);
    // Otherwise the keyboard would be left on a link that is gone.
    document.querySelector('main')?.focus({ preventScroll: true });
  };
  return <a href={href} onClick={follow} {...rest} />;
}
