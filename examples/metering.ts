// An HTTP service that counts each tenant's calls to 100 operations, under the quota and entitlements of its plan.
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { counters, defineSchema, flags, open, StatbookError } from 'statbook';

const MODELS = ['text', 'code', 'image', 'audio', 'video', 'speech', 'vision', 'search', 'rerank', 'embed'];
const ACTIONS = ['run', 'stream', 'list', 'describe', 'estimate', 'cancel', 'status', 'batch', 'tune', 'export'];
const OPERATIONS = MODELS.flatMap((model) => ACTIONS.map((action) => `${model}/${action}`));

const PLANS = {
  free: { 'plan.limit': 3, 'features.batch': false, 'features.tune': false },
  pro: { 'plan.limit': 1000, 'features.batch': true, 'features.tune': true },
} as const;

const schema = defineSchema({
  records: {
    tenant: {
      calls: counters(OPERATIONS),
      usage: counters({ calls: { periods: ['month'] } }),
      plan: counters({ limit: { rule: 'last', initial: 0 } }),
      features: flags(['batch', 'tune']),
    },
  },
});

let today = new Date('2026-03-31');
const book = await open(':memory:', { schema, now: () => today });
const tenants = book.records('tenant');

/** Gives the HTTP status. The checks and the counting are one update, so racing calls cannot overrun a quota. */
async function meter(request: IncomingMessage): Promise<number> {
  // A real service would find the tenant from an API key.
  const tenant = request.headers['x-tenant'];
  const operation = request.url?.slice(1) ?? '';
  if (typeof tenant !== 'string') return 401;
  if (!OPERATIONS.includes(operation)) return 404;

  const needed = (['batch', 'tune'] as const).filter((feature) => operation.endsWith(`/${feature}`));
  try {
    await tenants.update(tenant, {
      if: { all: needed.map((feature) => `features.${feature}` as const) },
      add: { 'usage.calls': 1, [`calls.${operation}`]: 1 },
      ensure: { atMost: { 'usage.calls@month': 'plan.limit' } },
    });
    return 200;
  } catch (error) {
    if (!(error instanceof StatbookError && error.code === 'CONDITION_FAILED')) throw error;
    return error.path?.startsWith('features.') ? 403 : 429;
  }
}

const server = createServer(async (request, response) => {
  response.statusCode = await meter(request).catch((error: unknown) => {
    console.error(error);
    return 500;
  });
  response.end();
});
await once(server.listen(0, '127.0.0.1'), 'listening');

async function call(operation: string): Promise<number> {
  const { port } = server.address() as AddressInfo;
  const response = await fetch(`http://127.0.0.1:${port}/${operation}`, { headers: { 'x-tenant': 'acme' } });
  return response.status;
}

await tenants.update('acme', { set: PLANS.free });
const statuses = await Promise.all(Array.from({ length: 5 }, () => call('text/run')));
console.log('Five calls at once, on a quota of three:', statuses.sort());

today = new Date('2026-04-01');
console.log('A call in the next month:', await call('image/run'));
console.log('A feature that the plan lacks:', await call('text/tune'));
await tenants.update('acme', { set: PLANS.pro });
console.log('The same after an upgrade:', await call('text/tune'));

const calls = Object.entries(await tenants.get('acme', 'calls'));
console.log(`Used, of ${calls.length} operations:`, Object.fromEntries(calls.filter(([, count]) => count > 0)));
console.log('Calls to bill for March:', await tenants.get('acme', 'usage.calls@2026-03'));

server.close();
await book.close();
