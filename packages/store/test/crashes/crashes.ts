import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Child } from '../processes/child.js';
import type { Random } from '../random.js';
import type { Site } from './roles.js';

export const ROLES = 'trader rival updater importer migrator loader saver backer filler compactor'.split(' ');

const WORKER = new URL('./worker.ts', import.meta.url);
const LONGEST_DELAY_MS = 120;
const LONGEST_STEP_MS = 90_000;

/** Kills processes in the middle of their work on one book, and inspects the book after each kill. */
export class Crashes {
  readonly killsByRole = new Map<string, number>();
  /** Steps of each role that the book is known to hold. */
  readonly steps = new Map<string, number>();
  /** Kills that fell between a commit and its acknowledgement. */
  unacknowledged = 0;
  readonly #site: Site;
  readonly #random: Random;
  readonly #inspector: Child;

  private constructor(site: Site, random: Random, inspector: Child) {
    this.#site = site;
    this.#random = random;
    this.#inspector = inspector;
  }

  static async prepare(site: Site, random: Random) {
    const inspector = await Child.start(WORKER);
    await inspector.call('prepare', site);
    return new Crashes(site, random, inspector);
  }

  /**
   * Starts a process for each role, then kills them one by one, so that the others work on beside each death.
   * @param earlyShare Of the kills, those that wait for no first step, and so may fall while a book is being opened.
   */
  async round(roles: readonly string[], earlyShare = 0) {
    const random = this.#random;
    const children = await Promise.all(roles.map(() => Child.start(WORKER)));
    const endings: string[] = [];
    const plays = children.map((child, index) =>
      child
        .call('play', this.#site, roles[index], random.whole(0, 2 ** 32))
        .catch(({ message }) => endings.push(message)),
    );
    try {
      for (const [index, child] of children.entries()) {
        const deadline = performance.now() + (random.chance(earlyShare) ? 0 : LONGEST_STEP_MS);
        while (child.notes.length === 0 && endings.length === index && performance.now() < deadline) await sleep(5);
        await sleep(random.fraction() * LONGEST_DELAY_MS);
        await Promise.all([child.kill(), plays[index]]);
        for (const ending of endings) assert.equal(ending, 'The process ended with SIGKILL.');
        await this.#inspect(roles[index], child.notes.at(-1) as number | undefined);
      }
    } finally {
      await Promise.all(children.map((child) => child.kill()));
    }
  }

  async end() {
    await this.#inspector.kill();
  }

  async #inspect(role: string, acknowledged = this.steps.get(role) ?? 0) {
    const { held, mostInFlight } = await this.#inspector.call<{ held: number; mostInFlight: number }>(
      'inspect',
      this.#site,
      role,
    );
    assert.ok(held >= acknowledged, `The ${role} was told of ${acknowledged} steps, but only ${held} are there.`);
    assert.ok(held <= acknowledged + mostInFlight, `The ${role} made ${acknowledged} steps, but ${held} are there.`);
    this.steps.set(role, held);
    this.killsByRole.set(role, (this.killsByRole.get(role) ?? 0) + 1);
    if (held > acknowledged) this.unacknowledged++;
  }
}
