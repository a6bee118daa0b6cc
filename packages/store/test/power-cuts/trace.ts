import { readFileSync } from 'node:fs';

export const BOOK = 'book.db';
export const LOG = 'book.db-wal';
/** What the program writes to this file takes its place in the trace, among the book's own writes. */
export const MARKS = 'marks';

export type Phase = 'create' | 'open' | 'bulk' | 'compact' | 'close' | 'exit';

/** `steps` counts all that have been acknowledged so far. */
export type Mark = { kind: 'acknowledge'; steps: number } | { kind: 'begin' | 'end'; phase: Phase };

/** The name of the folder itself is empty. */
type FileCall = { name: string; inode: bigint } & (
  | { kind: 'create' | 'unlink' }
  | { kind: 'rename'; to: string }
  | { kind: 'write'; offset: number; data: Buffer }
  | { kind: 'truncate'; size: number }
  | { kind: 'sync-begin' | 'sync-end'; id: number }
);

export type TraceEvent = (Mark | FileCall) & { timeMs: number };

// As in shim.c.
const KINDS = ['create', 'unlink', 'rename', 'write', 'truncate', 'sync-begin', 'sync-end'] as const;
const HEADER_BYTES = 32;

function eventOf(header: Buffer, name: string, data: Buffer): TraceEvent {
  const [kind, timeMs] = [KINDS[header.readUInt32LE(0)], header.readUInt32LE(12)];
  const [inode, number] = [header.readBigUInt64LE(16), Number(header.readBigUInt64LE(24))];
  switch (kind) {
    case 'write':
      if (name === MARKS) return { ...(JSON.parse(data.toString()) as Mark), timeMs };
      return { kind, name, inode, timeMs, offset: number, data };
    case 'truncate':
      return { kind, name, inode, timeMs, size: number };
    case 'rename':
      return { kind, name, inode, timeMs, to: data.toString() };
    case 'sync-begin':
    case 'sync-end':
      return { kind, name, inode, timeMs, id: number };
    default:
      return { kind, name, inode, timeMs };
  }
}

/** Leaves out a record that is still being written. */
export function readTrace(path: string) {
  const bytes = readFileSync(path);
  const events: TraceEvent[] = [];
  for (let start = 0; start + HEADER_BYTES <= bytes.length;) {
    const nameStart = start + HEADER_BYTES;
    const dataStart = nameStart + bytes.readUInt32LE(start + 4);
    const end = dataStart + bytes.readUInt32LE(start + 8);
    if (end > bytes.length) break;
    const name = bytes.toString('utf8', nameStart, dataStart);
    events.push(eventOf(bytes.subarray(start, nameStart), name, bytes.subarray(dataStart, end)));
    start = end;
  }
  return events;
}
