import assert from 'node:assert/strict';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Random } from '../random.js';
import { stepsHeld } from './inspect.js';
import { drawCuts } from './moments.js';
import { Promises } from './promises.js';
import type { Recording } from './record.js';
import { SimulatedDisk } from './simulated-disk.js';
import { BOOK } from './trace.js';

export interface CutOptions {
  /** Where the books are rebuilt. One that fails is left there, as the cut left it. */
  readonly folder: string;
  readonly count: number;
  readonly seed: number;
  /** Default all. */
  readonly moments?: string[];
}

export interface Outcome {
  readonly moment: string;
  /** Steps that were acknowledged but not yet promised, and are gone. */
  readonly lost: number;
}

function writeFiles(folder: string, files: ReadonlyMap<string, Buffer>) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  for (const [name, bytes] of files) writeFileSync(join(folder, name), bytes);
}

/** Rebuilds the book as each cut might leave it, and fails at the first that breaks a promise. */
export async function cutPower({ sync, steps, events }: Recording, { folder, count, seed, moments }: CutOptions) {
  const [random, disk, promises] = [new Random(seed), new SimulatedDisk(), new Promises(sync)];
  const rebuilt = join(folder, 'rebuilt');
  const outcomes: Outcome[] = [];
  let played = 0;
  for (const { moment, at } of drawCuts(events, count, random, moments)) {
    for (; played < at; played++) {
      disk.play(events[played]);
      promises.play(events[played]);
    }
    const files = disk.afterCut(random);
    writeFiles(rebuilt, files);
    try {
      const held = await stepsHeld(join(rebuilt, BOOK), steps);
      assert.ok(held >= promises.durable, `${promises.durable} steps were promised, but only ${held} are there.`);
      outcomes.push({ moment, lost: Math.max(0, promises.acknowledged - held) });
    } catch (cause) {
      // Opening the book has changed it.
      writeFiles(rebuilt, files);
      const where = `Cut at event ${at} (${moment}), with sync "${sync}" and seed ${seed}`;
      throw new Error(`${where}: ${(cause as Error).message}`, { cause });
    }
  }
  return outcomes;
}
