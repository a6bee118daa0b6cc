import * as z from 'zod/mini';
import { StatbookError } from './errors.js';
import { show, suggest } from './messages.js';

/** An object of options, each with a zod type whose error text says what is wanted. */
export type OptionSchemas = Readonly<Record<string, z.ZodMiniType>>;
export type Options<S extends OptionSchemas> = { -readonly [Name in keyof S]?: z.output<S[Name]> };

/** True of `{}` and of class instances, but not of a list, Map or Date, whose content a walk of keys would miss. */
export function isObject(value: unknown): value is Readonly<Record<string, unknown>> {
  return Object.prototype.toString.call(value) === '[object Object]';
}

/** The zod schemas of the usual kinds of option. */
export const accept = {
  boolean: z.boolean('true or false'),
  number: z.number('a finite number'),
  string: z.string('a string'),
  strings: z.array(z.string('a list of strings'), 'a list of strings'),
  /** Keyed by users' names. `z.record` would drop a key named `__proto__`, so the caller walks its entries. */
  object: z.custom<Readonly<Record<string, unknown>>>(isObject, 'an object'),

  integer(min: number, max: number = Number.MAX_SAFE_INTEGER): z.ZodMiniNumber<number> {
    const wanted = `a whole number from ${min}${max === Number.MAX_SAFE_INTEGER ? '' : ` to ${max}`}`;
    return z.int(wanted).check(z.gte(min, wanted), z.lte(max, wanted));
  },

  oneOf<const Choice extends string>(choices: readonly Choice[]): z.ZodMiniType<Choice> {
    return z.custom<Choice>((given) => choices.includes(given), `one of ${choices.map(show).join(', ')}`);
  },
};

/** What was wanted and what came. Of a list, that is its first wrong item. */
function describeMisfit(value: unknown, issue: z.core.$ZodIssue | undefined): string {
  const [index] = issue?.path ?? [];
  const got = Array.isArray(value) && typeof index === 'number' ? `a list with ${show(value[index])}` : show(value);
  return `${issue?.message ?? 'another value'}, got ${got}`;
}

/** Keeps the options that are right and reports each one that is not, so that one pass finds every fault. */
export function collectOptions<S extends OptionSchemas>(
  schemas: S,
  input: unknown,
  report: (fault: string) => void,
): Options<S> {
  const options: Record<string, unknown> = {};
  if (!isObject(input)) report(`wanted an object, got ${show(input)}.`);
  for (const [name, value] of isObject(input) ? Object.entries(input) : []) {
    if (!Object.hasOwn(schemas, name)) report(`unknown option ${show(name)}. ${suggest(name, Object.keys(schemas))}`);
    else if (value !== undefined) {
      const parsed = z.safeParse(schemas[name] as z.ZodMiniType, value);
      if (parsed.success) options[name] = parsed.data;
      else report(`${show(name)} takes ${describeMisfit(value, parsed.error.issues[0])}.`);
    }
  }
  return options as Options<S>;
}

/** The options of a call, or `BAD_VALUE` for the first one that is wrong. */
export function readOptions<S extends OptionSchemas>(schemas: S, input: unknown, noun: string): Options<S> {
  return collectOptions(schemas, input, (fault) => {
    throw new StatbookError('BAD_VALUE', `Bad ${noun}: ${fault}`);
  });
}

/** The entries of an object that came from JSON, or `BAD_VALUE`. */
export function readEntries(json: unknown, place: string): [name: string, value: unknown][] {
  if (isObject(json)) return Object.entries(json);
  const message = `The JSON of ${place} is an object of values by name, got ${show(json)}.`;
  throw new StatbookError('BAD_VALUE', message, { actual: json });
}
