import type { UnderlyingSource } from 'node:stream/web';
import type { Context } from 'hono';

const HEARTBEAT_MS = 15_000;
const MAX_BYTES_QUEUED = 1024 * 1024;

const frame = (message: unknown): Buffer => Buffer.from(`data: ${JSON.stringify(message)}\n\n`);

/** Sends one message. */
export type Send = (message: unknown) => void;

/**
 * Answers with server-sent events. A client that stops reading costs a bounded queue: what does not fit is dropped,
 * and `missed` is sent in its place.
 *
 * @param subscribe Starts sending, and gives the function that stops it.
 */
export function streamEvents(context: Context, missed: unknown, subscribe: (send: Send) => () => void): Response {
  const headers = { 'Content-Type': 'text/event-stream', 'X-Accel-Buffering': 'no' };
  // Nobody would read the body of a HEAD, and so nobody would cancel it.
  if (context.req.method === 'HEAD') return context.body(null, 200, headers);

  let stop: (() => void) | undefined;
  let hasMissed = false;
  const source: UnderlyingSource<Uint8Array> = {
    start(stream) {
      const hasRoom = (): boolean => !hasMissed && (stream.desiredSize ?? 0) > 0;
      const unsubscribe = subscribe((message) => {
        if (hasRoom()) stream.enqueue(frame(message));
        else hasMissed = true;
      });
      const heartbeat = setInterval(() => hasRoom() && stream.enqueue(Buffer.from(':\n\n')), HEARTBEAT_MS).unref();
      stop = () => {
        clearInterval(heartbeat);
        unsubscribe();
      };
      stream.enqueue(Buffer.from('retry: 1000\n\n'));
    },
    pull(stream) {
      if (hasMissed) stream.enqueue(frame(missed));
      hasMissed = false;
    },
    cancel: () => stop?.(),
  };
  const body = new ReadableStream(source, new ByteLengthQueuingStrategy({ highWaterMark: MAX_BYTES_QUEUED }));
  context.req.raw.signal.addEventListener('abort', () => stop?.());
  return context.body(body, 200, headers);
}
