import type { Named } from '../types/schema.js';

type NamedEntries<Options> = (readonly [name: string, options: Partial<Options>])[];

/** Either form of a declaration, as entries in declared order. */
export function entriesOf<Options>(named: Named<Options>): NamedEntries<Options> {
  return Array.isArray(named)
    ? named.map((name: string) => [name, {}])
    : Object.entries(named as Record<string, Options>);
}

/** The shortest form of a declaration. A list also keeps the order of names such as "10" and "9", which an object sorts. */
export function toNamed<Options extends object>(entries: readonly (readonly [string, Options])[]): Named<Options> {
  const isPlain = entries.every(([, options]) => Object.keys(options).length === 0);
  return isPlain ? entries.map(([name]) => name) : Object.fromEntries(entries);
}
