// The compiler has no arithmetic, so whole numbers are compared by their digits.

type Order = 'below' | 'same' | 'above';

type DigitOrder<A extends string, B extends string> = A extends B
  ? 'same'
  : '0123456789' extends `${string}${A}${string}${B}${string}`
    ? 'below'
    : 'above';

/** The longer number is above. Of two that are as long, the first digit that differs decides. */
type OrderOf<A, B, SoFar extends Order = 'same'> = [A, B] extends [
  `${infer DigitA}${infer RestA}`,
  `${infer DigitB}${infer RestB}`,
]
  ? OrderOf<RestA, RestB, SoFar extends 'same' ? DigitOrder<DigitA, DigitB> : SoFar>
  : A extends ''
    ? B extends ''
      ? SoFar
      : 'below'
    : 'above';

/** The digits of a literal whole number from 0 up; otherwise `undefined`. */
type DigitsOf<N> = N extends number
  ? `${N}` extends `-${string}`
    ? undefined
    : `${N}` extends `${bigint}`
      ? `${N}`
      : undefined
  : undefined;

type MayRise<From, To> = From extends string
  ? To extends string
    ? OrderOf<From, To> extends 'below'
      ? true
      : false
    : true
  : true;

type Fall<From, To> =
  true extends MayRise<DigitsOf<From>, DigitsOf<To>> ? never : `${To & number} follows ${From & number}`;

type Falls<List extends readonly unknown[], Before> = {
  [Index in keyof List]: Fall<Before[Index & keyof Before], List[Index]>;
}[number];

/** Where a tuple of thresholds does not rise, in words. Fractions and negative numbers are left to the check at run time. */
export type FallsIn<List> = List extends readonly unknown[]
  ? number extends List['length']
    ? never
    : Falls<List, [undefined, ...List]>
  : never;
