import assert from 'node:assert/strict';
import type { Random } from '../random.js';
import { SimulatedFile } from './simulated-file.js';
import { MARKS, type TraceEvent } from './trace.js';

type Names = Map<string, SimulatedFile>;

/** A rename has both sides, and is all or nothing. */
interface NameChange {
  readonly at: number;
  readonly removed?: string;
  readonly added?: readonly [string, SimulatedFile];
}

function changeNames(names: Names, changes: readonly NameChange[]): Names {
  const changed = new Map(names);
  for (const { removed, added } of changes) {
    if (removed !== undefined) changed.delete(removed);
    if (added !== undefined) changed.set(...added);
  }
  return changed;
}

/** Replays a trace. As in POSIX, a name is durable only once its folder is synced, whatever was done to its file. */
export class SimulatedDisk {
  readonly #filesByInode = new Map<bigint, SimulatedFile>();
  readonly #syncStarts = new Map<number, number>();
  #syncedNames: Names = new Map();
  #unsyncedNames: NameChange[] = [];
  #events = 0;

  play(event: TraceEvent) {
    const at = this.#events++;
    if (!('name' in event) || event.name === MARKS) return;
    switch (event.kind) {
      case 'create':
        this.#filesByInode.set(event.inode, new SimulatedFile());
        return void this.#unsyncedNames.push({ at, added: [event.name, this.#fileOf(event)] });
      case 'unlink':
        return void this.#unsyncedNames.push({ at, removed: event.name });
      case 'rename': {
        const file = changeNames(this.#syncedNames, this.#unsyncedNames).get(event.name);
        assert.ok(file, `The shim did not see ${event.name} being made.`);
        return void this.#unsyncedNames.push({ at, removed: event.name, added: [event.to, file] });
      }
      case 'write':
        return this.#fileOf(event).change({ at, offset: event.offset, data: event.data });
      case 'truncate':
        return this.#fileOf(event).change({ at, size: event.size });
      case 'sync-begin':
        return void this.#syncStarts.set(event.id, at);
      case 'sync-end': {
        const beganAt = this.#syncStarts.get(event.id) ?? 0;
        return event.name === '' ? this.#syncNames(beganAt) : this.#fileOf(event).sync(beganAt);
      }
    }
  }

  /** As if the operating system had had time to write everything. */
  syncAll() {
    this.#syncNames(Infinity);
    for (const file of this.#syncedNames.values()) file.sync(Infinity);
  }

  /** The files that might be found if the power went now. They are good until the next call. */
  afterCut(random: Random): Map<string, Buffer> {
    const kept = this.#unsyncedNames.filter(() => random.chance(0.5));
    return new Map([...changeNames(this.#syncedNames, kept)].map(([name, file]) => [name, file.afterCut(random)]));
  }

  #fileOf({ inode, name }: { inode: bigint; name: string }) {
    return this.#filesByInode.get(inode) ?? assert.fail(`The shim did not see ${name} being made.`);
  }

  #syncNames(beganAt: number) {
    const covered = this.#unsyncedNames.filter(({ at }) => at < beganAt);
    this.#syncedNames = changeNames(this.#syncedNames, covered);
    this.#unsyncedNames = this.#unsyncedNames.slice(covered.length);
  }
}
