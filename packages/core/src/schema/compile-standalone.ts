import type { Group } from '../model/group.js';
import { compileGroup } from './compile-group.js';
import { Faults } from './faults.js';
import { readGroup } from './read-schema.js';

/** A function that checks a group outside any schema and builds on it, once for each definition. */
export function compiledOnce<Layout>(
  kind: Group['kind'],
  build: (group: Group) => Layout,
): (definition: object) => Layout {
  const layouts = new WeakMap<object, Layout>();
  return (definition) => {
    let layout = layouts.get(definition);
    if (layout === undefined) layouts.set(definition, (layout = build(compileStandalone(kind, definition))));
    return layout;
  };
}

function compileStandalone(kind: Group['kind'], definition: unknown): Group {
  const faults = new Faults();
  const group = compileGroup(kind, readGroup(definition, kind, faults), kind, faults);
  if (group.kind !== kind) faults.at(kind)(`this class takes what ${kind}(…) returns.`);
  for (const [name, { streak }] of group.fields.declared) {
    if (streak !== undefined)
      faults.at(`${kind}.${name}`)('a streak counts periods, which only a StatRecord or a book keeps.');
  }
  faults.throwIfAny();
  return group;
}
