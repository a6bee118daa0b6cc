import { expectTypeOf, test } from 'vitest';
import { flags, FlagSet } from '../../index.js';

const definition = flags(['bold', 'left'], { presets: { alert: ['bold', 'left'] } });
const style = new FlagSet(definition, ['alert']);
declare const text: string;

test('names come from the definition', () => {
  expectTypeOf([...style.union(['bold'])]).toEqualTypeOf<('bold' | 'left')[]>();
  expectTypeOf(style.missing('alert', style)).toEqualTypeOf<('bold' | 'left')[]>();
  if (style.isName(text)) expectTypeOf(text).toEqualTypeOf<'bold' | 'left' | 'alert'>();
  style.addAll(new FlagSet(flags(['bold'])));
  new FlagSet(flags('open')).add(text);
  const loose: FlagSet = style;
  loose.add(text);
});

test('a wrong name does not compile', () => {
  // @ts-expect-error: no such flag
  style.any('bold', 'blod');
  // @ts-expect-error: nor among the first names
  new FlagSet(definition, ['blod']);
  // @ts-expect-error: the other set has a flag that this one lacks
  style.union(new FlagSet(flags(['bold', 'italic'])));
  // @ts-expect-error: a preset has no bit
  FlagSet.fromBigInt(definition, ['alert'], 1n);
  // @ts-expect-error: a name is no list of names
  new FlagSet(flags('open')).addAll('key');
});
