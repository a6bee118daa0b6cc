import { z } from '@hono/zod-openapi';
import type { Records } from '@statbook/store';
import { after, among, columns, id, limit, offset, path, ranking, readQuery, span, where } from './parameters.js';
import * as schemas from './schemas.js';

/** One call on the records of a type, and what OpenAPI says of it. */
export interface RecordRoute {
  readonly summary: string;
  readonly query: z.ZodObject;
  readonly answer: z.ZodType;
  run(records: Records, url: string): Promise<unknown>;
}

function route<Shape extends z.ZodRawShape, Answer extends z.ZodType>(
  summary: string,
  shape: Shape,
  answer: Answer,
  // Typed by `answer`, so that the description cannot drift from what the library returns.
  run: (records: Records, query: z.output<z.ZodObject<Shape>>) => Promise<z.output<Answer>>,
): RecordRoute {
  return { summary, query: z.object(shape), answer, run: (records, url) => run(records, readQuery(url, shape)) };
}

export const reads: Readonly<Record<string, RecordRoute>> = {
  get: route('A whole record, or one path of it', { id, path: path.optional() }, schemas.pathValue, (records, query) =>
    query.path === undefined ? records.get(query.id) : records.get(query.id, query.path),
  ),
  has: route('Whether a subject exists', { id }, z.boolean(), (records, { id }) => records.has(id)),
  top: route(
    'The best subjects',
    { ...ranking, limit, after, offset, with: columns },
    schemas.board,
    (records, { path, ...options }) => records.top(path, options),
  ),
  rank: route("A subject's place", { id, ...ranking }, schemas.standing, (records, { id, path, ...options }) =>
    records.rank(id, path, options),
  ),
  around: route(
    "A subject's neighbours on a board",
    { id, ...ranking, limit, with: columns },
    schemas.board,
    (records, { id, path, ...options }) => records.around(id, path, options),
  ),
  find: route('The ids that match', { where, limit, after }, z.array(z.string()), (records, { where, ...options }) =>
    records.find(where, options),
  ),
  list: route(
    'The subjects that match, with some of their values',
    { where, among, with: columns, limit, after },
    schemas.list,
    (records, options) => records.list(options),
  ),
  count: route('How many subjects match', { where }, z.int(), (records, { where }) => records.count(where)),
  summary: route('Totals and percentiles', { path, where }, schemas.summary, (records, { path, ...options }) =>
    records.summary(path, options),
  ),
  series: route(
    'One value for each period',
    { path, ...span, id: id.optional() },
    schemas.series,
    (records, { path, ...options }) => records.series(path, options),
  ),
  history: route(
    "A subject's kept changes, newest first",
    { id, path: path.optional(), limit, after },
    schemas.history,
    (records, { id, ...options }) => records.history(id, options),
  ),
};

export const erase = route('Erase a subject, its history too', { id }, schemas.result, (records, { id }) =>
  records.delete(id),
);
