import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Redis } from 'ioredis';

const HOST = '127.0.0.1';

export interface RedisClients {
  readonly plain: Redis;
  /** Sends the calls in flight together. */
  readonly pipelined: Redis;
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, HOST);
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Runs work beside a Redis server of its own, which syncs its append-only file each second, as a book does its log. */
export async function withRedis<T>(folder: string, work: (clients: RedisClients) => Promise<T>): Promise<T> {
  const port = await freePort();
  const settings = { bind: HOST, port, dir: folder, save: '', appendonly: 'yes', appendfsync: 'everysec' };
  const server = spawn(
    'redis-server',
    Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]),
  );
  await new Promise<void>((resolve, reject) => {
    server.stdout.on('data', (text) => /ready to accept/i.test(String(text)) && resolve());
    server.on('error', (cause) => reject(new Error('The benchmark needs redis-server on the PATH.', { cause })));
    server.on('exit', () => reject(new Error('redis-server stopped before it was ready.')));
  });
  const clients = { plain: new Redis(port, HOST), pipelined: new Redis(port, HOST, { enableAutoPipelining: true }) };
  try {
    return await work(clients);
  } finally {
    for (const client of Object.values(clients)) client.disconnect();
    server.kill();
    await once(server, 'exit');
  }
}
