// The quick form. `npm run soak` makes a thousand cuts.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { cutPower } from './cut-power.js';
import { countRestarts, MOMENT_NAMES } from './moments.js';
import { longestWaitMs, type Sync, unsyncedAtEnds } from './promises.js';
import { CAN_RECORD, record, type Recording } from './record.js';
import { BOOK, LOG } from './trace.js';

const SEED = 1;
// The promise is about a second. The rest is for a busy machine, and the soak reports the real figure.
const MAX_WAIT_MS = 20_000;

/** Records once for all the tests of a suite. */
function useRecording(sync: Sync) {
  const made = {} as { folder: string; recording: Recording };
  beforeAll(async () => {
    made.folder = mkdtempSync(join(tmpdir(), 'statbook-'));
    made.recording = await record(made.folder, sync, SEED);
  });
  afterAll(() => rmSync(made.folder, { recursive: true, force: true }));
  return made;
}

async function expectPromisesKept({ folder, recording }: ReturnType<typeof useRecording>) {
  expect(countRestarts(recording.events)).toBeGreaterThanOrEqual(3);
  const count = MOMENT_NAMES.length * 2;
  expect(await cutPower(recording, { folder, count, seed: SEED })).toHaveLength(count);
}

describe.runIf(CAN_RECORD)('under sync "normal"', () => {
  const made = useRecording('normal');

  test('a power cut leaves a sound book, whole steps, and all that was synced', () => expectPromisesKept(made));

  test('a sync soon follows each write', () => {
    expect(longestWaitMs(made.recording.events, 'normal')).toBeLessThan(MAX_WAIT_MS);
  });

  test('close and exit leave nothing unsynced', () => {
    expect(unsyncedAtEnds(made.recording.events, 'normal')).toEqual([0, 0, 0, 0]);
  });
});

describe.runIf(CAN_RECORD)('under sync "full"', () => {
  const made = useRecording('full');

  test('a power cut leaves a sound book, whole steps, and all that was acknowledged', () => expectPromisesKept(made));

  test.each([
    [LOG, 'after an answer'],
    [BOOK, 'after a restart'],
  ])('the cuts find the harm if the disk ignores syncs of %s', async (name, moment) => {
    const { folder, recording } = made;
    const events = recording.events.filter((event) => !(event.kind === 'sync-end' && event.name === name));
    const cutting = cutPower({ ...recording, events }, { folder, count: 40, seed: SEED, moments: [moment] });
    await expect(cutting).rejects.toThrow(/^Cut at event/);
  });
});
