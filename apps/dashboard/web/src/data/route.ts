import { useMemo, useSyncExternalStore } from 'react';

type Key =
  | 'type'
  | 'view'
  | 'id'
  | 'path'
  | 'group'
  | 'period'
  | 'every'
  | 'ties'
  | 'order'
  | 'sort'
  | 'where'
  | 'search'
  | 'code'
  | 'after'
  | 'offset'
  | 'with'
  | 'token';

/** Everything that decides what is on screen. It lives in the query of the URL. */
export type Route = { readonly [Name in Key]?: string | undefined };

export interface NavigateOptions {
  /** Leaves no entry in the browser's history. */
  readonly replace?: boolean;
  /** The `after` of each page before this one. */
  readonly trail?: readonly string[];
}

const current = (): Route => Object.fromEntries(new URLSearchParams(location.search));

export function toQuery(parameters: object): string {
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined && value !== '');
  const texts = given.map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]);
  return texts.length === 0 ? '' : `?${new URLSearchParams(texts).toString()}`;
}

/** The address of another view of the same record type. */
export const hrefOf = (route: Route): string => `./${toQuery({ type: current().type, ...route })}`;

export function visit(href: string, { replace = false, trail = [] }: NavigateOptions = {}): void {
  history[replace ? 'replaceState' : 'pushState']({ trail }, '', href);
  dispatchEvent(new PopStateEvent('popstate'));
}

/** Changes part of the present view. */
export const go = (change: Route, move?: NavigateOptions): void => visit(hrefOf({ ...current(), ...change }), move);

/** Changes what a list shows, which takes it back to its first page. */
export const refine = (change: Route, move?: NavigateOptions): void =>
  go({ after: undefined, offset: undefined, ...change }, move);

export const currentTrail = (): readonly string[] => (history.state as NavigateOptions | null)?.trail ?? [];

function subscribe(onChange: () => void): () => void {
  addEventListener('popstate', onChange);
  return () => removeEventListener('popstate', onChange);
}

export function useRoute(): Route {
  const search = useSyncExternalStore(subscribe, () => location.search);
  return useMemo(() => Object.fromEntries(new URLSearchParams(search)), [search]);
}
