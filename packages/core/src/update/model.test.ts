// Holds a StatRecord against the naive record. packages/store/test/model/README.md says how to run more seeds, or one.
import { afterEach, expect, test, vi } from 'vitest';
import { drawRecordScript, USUAL_SEEDS } from '../../test/draw/record-script.js';
import { isOneSeed, seedsToTry } from '../../test/draw/seeds.js';
import { isBackInUnjudged } from '../../test/naive/counted.js';
import { Layout } from '../../test/naive/layout.js';
import { comparable, outcomeOf } from '../../test/naive/outcome.js';
import { NaiveRecord } from '../../test/naive/record.js';
import { NaiveStatRecord } from '../../test/naive/stat-record.js';
import { shrink } from '../../test/shrink.js';
import { StatRecord } from '../index.js';

function firstMismatch({ schema, calls }) {
  const layout = new Layout(schema, 'player');
  const newPair = ({ hasOwnSchema = false } = {}) => ({
    real: new StatRecord(hasOwnSchema ? structuredClone(schema) : schema, 'player'),
    naive: new NaiveStatRecord(new NaiveRecord(layout), () => Date.now()),
  });
  const host = newPair();
  let guest = newPair();
  for (const [index, { now, name, args, isGuest, isFromJson }] of calls.entries()) {
    vi.setSystemTime(now);
    if ([host, guest].some(({ naive }) => isBackInUnjudged(naive.record, Date.now()))) break;
    if (name === 'arrive') {
      guest = newPair(...args);
      continue;
    }
    const pair = isGuest ? guest : host;
    // A clone must carry everything on, keys too.
    if (index % 50 === 49) pair.real = pair.real.clone();
    // So must JSON, as far as a whole record shows.
    const sides = isFromJson ? { ...pair, real: StatRecord.fromJSON(schema, 'player', pair.real.toJSON()) } : pair;
    const [actual, expected] = ['real', 'naive'].map((side) =>
      outcomeOf(() => sides[side][name](...(name === 'merge' ? [guest[side]] : args))),
    );
    if (comparable(actual) !== comparable(expected)) return { index, name, actual, expected };
  }
  return undefined;
}

const kindOf = (mismatch) => mismatch && `${mismatch.name} ${mismatch.actual?.refused} ${mismatch.expected?.refused}`;

afterEach(() => void vi.useRealTimers());

test.each(seedsToTry(USUAL_SEEDS))('a record agrees with the naive record (seed %i)', async (seed) => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const script = drawRecordScript(seed);
  const mismatch = firstMismatch(script);
  if (mismatch === undefined) return;

  const failsAlike = async (smaller) =>
    smaller.calls.every(({ now }) => now) && kindOf(firstMismatch(smaller)) === kindOf(mismatch);
  const failing = { ...script, calls: script.calls.slice(0, mismatch.index + 1) };
  const min = await shrink(failing, (smaller) => failsAlike(smaller).catch(() => false), isOneSeed ? 60_000 : 2000);
  const { actual, expected } = firstMismatch(min);
  const lines = [min.schema, ...min.calls].map((part) => JSON.stringify(part));
  expect.fail(
    [`STATBOOK_MODEL_SEED=${seed}`, ...lines, `got ${comparable(actual)}`, `not ${comparable(expected)}`].join('\n'),
  );
});
