import type { z } from '@hono/zod-openapi';
import type { Context } from 'hono';
import { readQuery, text } from '../api/parameters.js';
import { errorBody, statusOf } from '../http/errors.js';

type Query<Shape extends z.ZodRawShape> = z.output<z.ZodObject<Shape & { type: typeof text }>>;
type Route = (context: Context) => Promise<Response>;

/** A route about one record type, which answers with JSON. */
export function jsonRoute<Shape extends z.ZodRawShape>(
  shape: Shape,
  run: (query: Query<Shape>, request: Request) => Promise<unknown>,
): Route {
  return async (context) =>
    context.json(await run(readQuery(context.req.url, { ...shape, type: text }), context.req.raw));
}

/** A refusal is an ordinary outcome of a form, so it gets a status that browsers do not log as an error. */
export function asForm(route: Route): Route {
  return (context) =>
    route(context).catch((error: unknown) => {
      if (![400, 404, 409].includes(statusOf(error))) throw error;
      return context.json(errorBody(error));
    });
}
