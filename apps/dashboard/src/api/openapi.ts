import { OpenAPIHono, type RouteConfig, z } from '@hono/zod-openapi';
import { erase, reads, type RecordRoute } from './record-routes.js';
import * as schemas from './schemas.js';

function answers(schema: z.ZodType, mediaType = 'application/json'): RouteConfig['responses'] {
  return {
    200: { description: 'What the library call returns.', content: { [mediaType]: { schema } } },
    default: { description: 'A refusal or a failure.', content: { 'application/json': { schema: schemas.refusal } } },
  };
}

const params = z.object({ type: z.string().describe('A record type.') });

function jsonBody(schema: z.ZodType): NonNullable<NonNullable<RouteConfig['request']>['body']> {
  return { required: true, content: { 'application/json': { schema } } };
}

function describeRoute({ summary, query, answer }: RecordRoute): Omit<RouteConfig, 'method' | 'path'> {
  return { summary, request: { params, query }, responses: answers(answer) };
}

function describeRoutes(): RouteConfig[] {
  const key = z
    .string()
    .optional()
    .describe('Makes a retry of the whole call safe: for 7 days, a repeat changes nothing.');
  const headers = z.object({ 'Idempotency-Key': key });
  return [
    {
      method: 'get',
      path: '/schema',
      operationId: 'schema',
      summary: 'The schema',
      responses: answers(schemas.schema),
    },
    {
      method: 'get',
      path: '/events',
      operationId: 'watch',
      summary: 'Every change from now on, as server-sent events',
      responses: answers(schemas.event, 'text/event-stream'),
    },
    ...Object.entries(reads).map(([name, read]): RouteConfig => {
      return { method: 'get', path: `/records/{type}/${name}`, operationId: name, ...describeRoute(read) };
    }),
    {
      method: 'post',
      path: '/apply',
      operationId: 'apply',
      summary: 'Update any subjects, all or nothing',
      request: { headers, body: jsonBody(z.array(schemas.subjectUpdate)) },
      responses: answers(z.array(schemas.result)),
    },
    {
      method: 'post',
      path: '/records/{type}/merge',
      operationId: 'merge',
      summary: 'Fold one subject into another and erase it, all or nothing',
      description: 'It refuses an `Idempotency-Key`, and needs none: once `from` is gone, a repeat is `NOT_FOUND`.',
      request: { params, body: jsonBody(schemas.merge) },
      responses: answers(schemas.result),
    },
    { method: 'delete', path: '/records/{type}', operationId: 'delete', ...describeRoute(erase) },
  ];
}

/** The OpenAPI 3.1 document. Its server is relative to the document, so it is true wherever the handler is mounted. */
export function describeApi(): object {
  const described = new OpenAPIHono();
  described.openAPIRegistry.registerComponent('securitySchemes', 'token', { type: 'http', scheme: 'bearer' });
  for (const route of describeRoutes())
    described.openAPIRegistry.registerPath({ ...route, path: `/api/v1${route.path}` });
  return described.getOpenAPI31Document({
    openapi: '3.1.0',
    info: { title: 'Statbook', version: '1' },
    servers: [{ url: '../..' }],
    security: [{ token: [] }],
  });
}
