// The program that is recorded. It marks in the trace what it is doing, and what it has been told.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Book, open } from '@statbook/store';
import { serve } from '../processes/serve.js';
import type { Sync } from './promises.js';
import { SCHEMA, type Step, takeStep } from './steps.js';
import { BOOK, type Mark, MARKS, type Phase } from './trace.js';

const folder = process.env.TRACE_FOLDER as string;
let book: Book;

const mark = (said: Mark) => appendFileSync(join(folder, MARKS), JSON.stringify(said));

async function during(phase: Phase, work: () => Promise<unknown>) {
  mark({ kind: 'begin', phase });
  await work();
  mark({ kind: 'end', phase });
}

async function take(step: Step) {
  await takeStep(book, step);
  mark({ kind: 'acknowledge', steps: step.number });
}

serve({
  async open(phase: 'create' | 'open', sync: Sync) {
    await during(phase, async () => {
      book = await open(join(folder, BOOK), { schema: SCHEMA, sync, busyTimeoutMs: 60_000 });
      if (phase === 'create') mark({ kind: 'acknowledge', steps: 1 });
    });
  },
  take: (step: Step) => (step.kind === 'updateAll' ? during('bulk', () => take(step)) : take(step)),
  compact: () => during('compact', () => book.compact()),
  close: () => during('close', () => book.close()),
  exit() {
    mark({ kind: 'begin', phase: 'exit' });
    // Added last, so it runs after the book's own hook.
    process.once('exit', () => mark({ kind: 'end', phase: 'exit' }));
    process.exit();
  },
});
