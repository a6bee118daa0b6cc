import assert from 'node:assert/strict';
import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Random } from '../packages/store/test/random.js';
import { randomPlayer, xpOf } from './load-game.js';

const PAUSE_MS = 20;

/** Programs that use the dashboard's API. */
export class DashboardClients {
  requests = 0;
  /** Each added 1 xp. */
  writes = 0;
  readonly heard = { xp: 0, gaps: 0 };
  isStopped = false;
  readonly #url: string;
  readonly #token: string;

  constructor(url: string, token: string) {
    this.#url = url;
    this.#token = token;
  }

  async browse(random: Random) {
    for (; !this.isStopped; this.requests++) {
      const id = randomPlayer(random);
      const reads = [
        `get?id=${id}`,
        'top?path=stats.xp@day',
        `around?path=games.*.best&id=${id}`,
        'summary?path=stats.coins',
      ];
      const isWrite = random.chance(0.3);
      const body = JSON.stringify([{ type: 'player', id, add: { 'stats.xp': 1 } }]);
      const response = await (isWrite
        ? this.#fetch('apply', { method: 'POST', body })
        : this.#fetch(`records/player/${random.pick(reads)}`));
      assert.ok(response.ok, await response.text());
      this.writes += Number(isWrite);
      await sleep(PAUSE_MS);
    }
  }

  /** Resolves once it is listening, which it does until the server ends. */
  async listen() {
    const { body } = await this.#fetch('events');
    assert.ok(body);
    createInterface({ input: Readable.fromWeb(body) })
      .on('error', () => undefined)
      .on('line', (line) => {
        if (!line.startsWith('data: ')) return;
        const event = JSON.parse(line.slice('data: '.length));
        this.heard.xp += xpOf(event);
        if (event.kind !== 'change') this.heard.gaps++;
      });
  }

  #fetch(route: string, init?: RequestInit) {
    return fetch(new URL(`/api/v1/${route}`, this.#url), {
      ...init,
      headers: { authorization: `Bearer ${this.#token}` },
    });
  }
}
