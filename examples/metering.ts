// An HTTP service that counts each tenant's calls to 100 operations, under the quota and entitlements of its plan.
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { counters, defineSchema, flags, open, StatbookError } from 'statbook';

const MODELS = ['text', 'code', 'image', 'audio', 'video', 'speech', 'vision', 'search', 'rerank', 'embed'];
const ACTIONS = ['run', 'stream', 'list', 'describe', 'estimate', 'cancel', 'status', 'batch', 'tune', 'export'];
const OPERATIONS = MODELS.flatMap((model) => ACTIONS.map((action) => `${model}/${action}`));

const tenant = {
  calls: counters(OPERATIONS),
  usage: counters({ calls: { periods: ['hour', 'day'], keep: { hour: 24 } }, limit: { rule: 'last', initial: 3 } }),
  features: flags(['tune']),
};

let now = new Date('2026-03-14T09:30Z');
const book = await open(':memory:', { schema: defineSchema({ records: { tenant } }), now: () => now });
const tenants = book.records('tenant');

/** Gives the HTTP status. The checks and the counting are one update, so racing calls cannot overrun a quota. */
async function meter(id: string, operation: string): Promise<number> {
  if (!OPERATIONS.includes(operation)) return 404;
  try {
    await tenants.update(id, {
      if: { all: operation.endsWith('/tune') ? ['features.tune'] : [] },
      add: { 'usage.calls': 1, [`calls.${operation}`]: 1 },
      ensure: { atMost: { 'usage.calls@24hours': 'usage.limit' } },
    });
    return 200;
  } catch (error) {
    if (error instanceof StatbookError && error.code === 'CONDITION_FAILED')
      return error.path === 'features.tune' ? 403 : 429;
    console.error(error);
    return 500;
  }
}

// A real service would find the tenant from an API key.
const server = createServer(async ({ url = '' }, response) =>
  response.writeHead(await meter('acme', url.slice(1))).end(),
);
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = server.address() as AddressInfo;
const call = async (operation: string): Promise<number> =>
  (await fetch(`http://127.0.0.1:${port}/${operation}`)).status;

const statuses = await Promise.all(Array.from({ length: 5 }, () => call('text/run')));
console.log('Five calls at once, on a quota of three in 24 hours:', statuses.sort());
now = new Date('2026-03-15T09:00Z');
console.log('A call once their hour has left the window:', await call('image/run'));
console.log('A feature that the plan lacks:', await call('text/tune'));
await tenants.update('acme', { set: { 'usage.limit': 1000, 'features.tune': true } });
console.log('The same after an upgrade:', await call('text/tune'));

const calls = Object.entries(await tenants.get('acme', 'calls'));
console.log(`Used, of ${calls.length} operations:`, Object.fromEntries(calls.filter(([, count]) => count > 0)));
console.log('To bill for the cycle that ended:', await tenants.get('acme', 'usage.calls@2026-02-15..2026-03-14'));
server.close();
await book.close();
