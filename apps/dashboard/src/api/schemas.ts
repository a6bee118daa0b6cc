import { z } from '@hono/zod-openapi';
import { ERROR_CODES } from '../http/errors.js';

// These describe bodies for OpenAPI. What arrives is checked by core.

const value = z.union([z.number(), z.boolean()]);
const paths = z.array(z.string());
const byPath = <Held extends z.ZodType>(held: Held): z.ZodRecord<z.ZodString, Held> => z.record(z.string(), held);
const time = z.string().describe('Of a time: ISO 8601 text, `now`, or an offset such as `now+10m` or `now-1d`.');
const thresholds = byPath(z.union([z.number(), z.string().describe('Another path, or a time as `set` takes it.')]));

const filter = z
  .object({ all: paths, any: paths, none: paths, atLeast: thresholds, atMost: thresholds })
  .partial()
  .meta({ id: 'Filter' });

export const subjectUpdate = z
  .object({
    if: filter,
    reset: paths,
    set: byPath(z.union([...value.options, time])),
    add: byPath(z.number()),
    submit: byPath(z.union([z.number(), time])),
    ensure: filter,
    key: z.string().describe('Makes a retry safe for 7 days.'),
    at: z.string().describe('An ISO 8601 time, which decides the periods.'),
    reason: z.string(),
    label: z.string(),
    wildcard: z.boolean(),
    force: z.boolean(),
  })
  .partial()
  .extend({ type: z.string(), id: z.string() })
  .meta({ id: 'Update' });

export const merge = z
  .object({ from: z.string().describe('The id that goes.'), into: z.string().describe('The id that stays.') })
  .meta({ id: 'Merge' });

const change = z.object({ path: z.string(), before: value, after: value }).meta({ id: 'Change' });

export const result = z.object({ changes: z.array(change), replayed: z.boolean() }).meta({ id: 'Result' });

export const pathValue = z.union([value, z.string(), z.null(), byPath(z.unknown())]);

const named = { id: z.string(), label: z.string().optional() };
const values = byPath(pathValue).describe('What `get` gives for each path of `with`, under that path as it was given.');

export const board = z.array(
  z
    .object({ rank: z.int(), ...named, value: z.number(), cursor: z.string(), values: values.optional() })
    .meta({ id: 'BoardRow' }),
);

export const list = z.array(z.object({ ...named, values }).meta({ id: 'ListRow' }));

export const standing = z.object({ rank: z.int(), value: z.number(), of: z.int() }).nullable();

const figure = z.number().nullable();
const spread = { min: figure, max: figure, mean: figure, median: figure, p90: figure, p99: figure };

export const summary = z.union([
  z.object({ count: z.int(), sum: z.number(), ...spread }).meta({ id: 'NumberSummary' }),
  z.object({ count: z.int(), sum: z.null(), ...spread }).meta({ id: 'TimeSummary' }),
  z.object({ count: z.int(), of: z.int() }).meta({ id: 'FlagSummary' }),
]);

export const series = z.array(z.object({ period: z.string(), value: z.number() }).meta({ id: 'SeriesPoint' }));

export const history = z.array(
  z
    .object({ ...change.shape, at: z.string(), source: z.string(), reason: z.string().optional(), cursor: z.string() })
    .meta({ id: 'HistoryEntry' }),
);

export const schema = z
  .object({ version: z.int().optional(), timeZone: z.string().optional(), records: byPath(byPath(z.unknown())) })
  .meta({ id: 'Schema' });

export const event = z
  .object({
    kind: z.enum(['change', 'delete', 'schema', 'gap', 'error']),
    type: z.string().optional(),
    id: z.string().optional(),
    at: z.string().optional(),
    changes: z.array(change).optional(),
    error: z.object({ code: z.enum(ERROR_CODES), message: z.string() }).optional(),
  })
  .meta({ id: 'Event' });

export const refusal = z
  .object({
    error: z.object({
      code: z.enum(ERROR_CODES),
      message: z.string(),
      path: z.string().optional(),
      id: z.string().optional(),
      limit: z.number().optional(),
      actual: z.union([value, z.string()]).optional(),
      retryAt: z.string().optional().describe('When the cooldown that refused a write ends, as ISO 8601 text.'),
    }),
  })
  .meta({ id: 'Refusal' });
