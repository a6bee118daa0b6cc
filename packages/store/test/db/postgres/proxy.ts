import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** Stands between a book and a server that the test started, and breaks the connection where it is told to. */
export async function proxyFor(target: string) {
  const { hostname, port } = new URL(target);
  const sockets = new Set<Socket>();
  let trap: { text: string; isDelivered: boolean; isSilent?: boolean } | undefined;
  let [roundTrips, isAnswering] = [0, true];

  const server = createServer((client) => {
    const upstream = connect(Number(port), hostname);
    for (const socket of [client, upstream]) {
      sockets.add(socket.setNoDelay(true));
      socket.on('error', () => undefined).on('close', () => sockets.delete(socket));
    }
    client.on('close', () => upstream.end());
    upstream.on('close', () => client.end());
    upstream.on('data', (chunk) => {
      isAnswering = true;
      client.write(chunk);
    });
    client.on('data', (chunk) => {
      if (isAnswering) roundTrips++;
      isAnswering = false;
      const sprung = trap !== undefined && chunk.includes(trap.text) ? trap : undefined;
      if (sprung?.isDelivered !== false) upstream.write(chunk);
      if (sprung === undefined) return;
      trap = undefined;
      if (!sprung.isSilent) client.destroy();
    });
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });

  return {
    url: Object.assign(new URL(target), { port: (server.address() as AddressInfo).port }).href,
    /** Breaks the next connection that sends some text, which the server gets only if `isDelivered`. */
    cutAt: (text: string, isDelivered: boolean) => void (trap = { text, isDelivered }),
    /** Loses the next packet that holds some text, and tells nobody. */
    swallow: (text: string) => void (trap = { text, isDelivered: false, isSilent: true }),
    /** How often the book has spoken after hearing from the server. */
    roundTrips: () => roundTrips,
  };
}
