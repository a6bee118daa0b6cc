import { z } from '@hono/zod-openapi';
import { type Filter, StatbookError } from '@statbook/core';
import { PERIOD_UNITS } from '@statbook/core/internal/model';
import { show, suggest } from '@statbook/core/internal/validation';
import { parseJson } from '../http/body.js';

/** One text parameter. A repeated one arrives as a list, and is refused. */
export const text = z.string('one value');

export const whole = text.regex(/^\d+$/, 'a whole number').transform(Number);

/** JSON in a parameter. The store checks what it holds, as it does for any caller. */
export const json = <Parsed>(name: string): z.ZodType<Parsed, string> =>
  text.transform((source) => parseJson(source, `The parameter "${name}"`) as Parsed);

export const choice = <const Choice extends string>(choices: readonly Choice[]): z.ZodType<Choice, Choice> =>
  z.enum(choices, `one of ${choices.map(show).join(', ')}`);

export const id = text.describe('The id of a subject.');
export const path = text.describe(
  'A path, such as `stats.xp`, `stats.xp@week-1`, `stats.xp@7days` or `stats.xp@2026-03-15..2026-04-14`.',
);
export const limit = whole.optional().describe('How many rows, at most 10,000.');
export const after = text
  .optional()
  .describe('The `cursor` of the last row of the page before; for `find` and `list`, its id.');
export const offset = whole.optional().describe('How many rows to skip, in place of `after`.');
export const among = json<string[]>('among').optional().describe('The only ids to include, as a JSON list.');
export const columns = json<string[]>('with')
  .optional()
  .describe('Up to 100 paths, as a JSON list. Each row gains their `values`.');
export const where = json<Filter>('where')
  .optional()
  .describe('A filter, as JSON. Percent-encode it, or the `+` of `now+10m` is a space.');

export const ranking = {
  path,
  ties: choice(['shared', 'dense', 'first']).optional().describe('1 2 2 4 (the default), 1 2 2 3 or 1 2 3 4.'),
  order: choice(['asc', 'desc']).optional().describe('Default `desc`, but `asc` where the lowest wins.'),
  where,
  among,
};

export const span = {
  every: choice(PERIOD_UNITS),
  from: text.optional().describe('A time or the name of a period. Default: what makes 30 points.'),
  to: text.optional().describe('A time or the name of a period. Default: now.'),
};

function queryOf(url: string): Record<string, string | string[]> {
  const { search, searchParams } = new URL(url);
  try {
    // A lenient decoder would turn different bytes into the same id.
    decodeURIComponent(search);
  } catch {
    throw new StatbookError('BAD_VALUE', 'The query is not percent-encoded UTF-8. Write a "%" as "%25".');
  }
  return Object.fromEntries(
    Array.from(searchParams, ([name, value]) => {
      const values = searchParams.getAll(name);
      return [name, values.length > 1 ? values : value];
    }),
  );
}

/** The parameters of a request, or `BAD_VALUE` for the first that is unknown, missing or wrong. */
export function readQuery<Shape extends z.ZodRawShape>(url: string, shape: Shape): z.output<z.ZodObject<Shape>> {
  // A form sends the fields that were left blank. A blank id is still checked, since leaving it out can mean everyone.
  const isGiven = ([name, value]: [string, unknown]): boolean => value !== '' || (name === 'id' && 'id' in shape);
  const query = Object.fromEntries(Object.entries(queryOf(url)).filter(isGiven));
  const unknown = Object.keys(query).find((name) => !Object.hasOwn(shape, name));
  if (unknown !== undefined) {
    throw new StatbookError('BAD_VALUE', `Unknown parameter ${show(unknown)}. ${suggest(unknown, Object.keys(shape))}`);
  }
  const parsed = z.object(shape).safeParse(query);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const name = String(issue?.path[0]);
  const fault = query[name] === undefined ? 'is missing' : `takes ${issue?.message}, got ${show(query[name])}`;
  throw new StatbookError('BAD_VALUE', `The parameter "${name}" ${fault}.`);
}
