// A program that plays a role until it is killed, or inspects what the killed ones have left.
import { setTimeout as sleep } from 'node:timers/promises';
import { open } from '@statbook/store';
import { note, serve } from '../processes/serve.js';
import { Random } from '../random.js';
import { assertWhole, PATIENT, prepare, roles, type Site } from './roles.js';

serve({
  prepare,

  async play(site: Site, role: string, seed: number) {
    const random = new Random(seed);
    const book = await open(site.target, { ...PATIENT, sync: random.pick(['normal', 'full']) });
    for (;;) {
      await note(await roles[role].step(book, site, random));
      await sleep(random.whole(0, 3));
    }
  },

  /** Opens the book anew, so that when nobody else has it open, this is the program that recovers it. */
  async inspect(site: Site, role: string) {
    const book = await open(site.target, PATIENT);
    try {
      await assertWhole(book);
      return { held: await roles[role].stepsHeld(book, site), mostInFlight: roles[role].mostInFlight };
    } finally {
      await book.close();
    }
  },
});
