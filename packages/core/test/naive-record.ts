// A second, deliberately plain reading of the rules, which shares no code with the engine.
// It knows one schema, keeps hundredths in a Map by path, and works every total out when asked.
import type { CounterOptions, Filter, Schema, Update } from '../src/index.js';

const COUNTERS: Record<string, CounterOptions> = {
  xp: { periods: ['day', 'month'] },
  coins: { decimals: 2, min: 0, max: 30, initial: 5 },
  health: { initial: 10, min: 0, max: 10, clamp: true, periods: ['day'] },
  best: { rule: 'max', periods: ['day'] },
  lap: { rule: 'min', periods: ['month'] },
  mood: { rule: 'last', periods: ['day'] },
  rank: { increaseOnly: true, maxChange: 6 },
  seed: { once: true },
};
const PROPERTIES: Record<string, CounterOptions> = {
  plays: { periods: ['day'] },
  score: { rule: 'max' },
  time: { rule: 'min', initial: 7 },
  done: { type: 'flag' },
};
const ACTIVITIES = ['maze', 'a.b@c'];
const RIVALS = ['badges.left', 'badges.right'];
const PRESET = ['badges.left', 'badges.bold'];
// Listed so that each comes after those it depends on.
const UNLOCKS: Record<string, Filter> = {
  rich: { atLeast: { 'stats.coins': 12 } },
  fast: { atMost: { 'stats.lap': 2 } },
  star: { all: ['badges.rich'], atLeast: { 'games.*.plays': 5 } },
};
const FLAGS = ['star', 'left', 'right', 'bold', 'rich', 'fast'];

export const schema: Schema = {
  records: {
    player: {
      stats: { counters: { ...COUNTERS, rate: { ratio: ['xp', 'coins'] } } },
      games: { activities: ACTIVITIES, properties: { ...PROPERTIES, mean: { ratio: ['score', 'plays'] } } },
      guilds: { activities: 'open', properties: PROPERTIES },
      badges: {
        flags: Object.fromEntries(FLAGS.map((name) => [name, UNLOCKS[name] ? { unlock: UNLOCKS[name] } : {}])),
        presets: { alert: ['left', 'bold'] },
        exclusive: { side: ['left', 'right'] },
      },
      items: { flags: 'open' },
    },
  },
};

export const DAYS = ['2026-01-30', '2026-01-31', '2026-02-01'];
export const CELLS = [
  ...Object.keys(COUNTERS).map((name) => `stats.${name}`),
  ...['games', 'guilds'].flatMap((group) =>
    ACTIVITIES.flatMap((activity) => Object.keys(PROPERTIES).map((name) => `${group}.${activity}.${name}`)),
  ),
  ...FLAGS.map((name) => `badges.${name}`),
  'items.key',
  'items.__proto__',
];
export const TOTALS = ['games', 'guilds']
  .flatMap((group) => Object.keys(PROPERTIES).map((name) => `${group}.*.${name}`))
  .concat('badges.*', 'items.*');
export const RATIOS = ['stats.rate', 'games.maze.mean', 'games.*.mean'];

const split = (path: string) => path.split(/@(?=[^.]*$)/) as [string, string?];

export function optionsOf(path: string): CounterOptions {
  const name = split(path)[0].split('.').at(-1) ?? '';
  if (path.startsWith('stats.')) return COUNTERS[name] ?? {};
  return /^(games|guilds)/.test(path) ? (PROPERTIES[name] ?? {}) : { type: 'flag' };
}

export const periodsOf = (path: string, day: string) =>
  (optionsOf(path).periods ?? []).map((unit) => `${path}@${unit === 'day' ? day : day.slice(0, 7)}`);

function combine({ rule = 'sum' }: CounterOptions, held: number, given: number) {
  return { sum: held + given, max: Math.max(held, given), min: Math.min(held, given), last: given }[rule];
}

function cellsUnder(path: string) {
  const [start = '', end = ''] = path.split('*');
  return CELLS.filter((cell) => cell.startsWith(start) && cell.endsWith(end));
}

export class Refusal extends Error {}

export class NaiveRecord {
  cells = new Map<string, number>();
  #touched = new Set<string>();

  /** In hundredths; undefined where the value meets no threshold. */
  hundredths(path: string): number | undefined {
    if (RATIOS.includes(path)) {
      const parts = path === 'stats.rate' ? ['xp', 'coins'] : ['score', 'plays'];
      const [top = 0, bottom = 0] = parts.map((part) => this.hundredths(path.replace(/\w+$/, part)));
      return bottom === 0 ? undefined : (top * 100) / bottom;
    }
    const [address, period] = split(path);
    const options = optionsOf(path);
    const isTotal = address.includes('*');
    const paths = isTotal ? cellsUnder(address).map((cell) => (period ? `${cell}@${period}` : cell)) : [path];
    const written = paths.flatMap((cell) => this.cells.get(cell) ?? []);
    if (written.length > 0) return written.reduce((held, given) => combine(options, held, given));
    if (options.rule === undefined) return period || isTotal ? 0 : (options.initial ?? 0) * 100;
    return options.initial === undefined ? undefined : options.initial * 100;
  }

  get(path: string) {
    const value = (this.hundredths(path) ?? 0) / 100;
    return optionsOf(path).type === 'flag' && !path.includes('*') ? value === 1 : value;
  }

  matches({ all = [], any, none = [], atLeast = {}, atMost = {} }: Filter): boolean {
    const isOn = (path: string) => Boolean(this.get(path));
    const side = (given: number | string) => (typeof given === 'number' ? given * 100 : this.hundredths(given)) ?? NaN;
    return (
      all.every(isOn) &&
      (any?.some(isOn) ?? true) &&
      !none.some(isOn) &&
      Object.entries(atLeast).every(([path, limit]) => side(path) >= side(limit)) &&
      Object.entries(atMost).every(([path, limit]) => side(path) <= side(limit))
    );
  }

  /** The record after an update. This one stays as it is. */
  updated(update: Update & { at: string }): NaiveRecord {
    if (!this.matches(update.if ?? {})) throw new Refusal('CONDITION_FAILED');
    const next = new NaiveRecord();
    next.cells = new Map(this.cells);
    for (const path of update.reset ?? []) next.#reset(path, update.force);
    const chosen = new Map<string, number>();
    for (const verb of ['set', 'add', 'submit'] as const) {
      for (const [path, value] of Object.entries(update[verb] ?? {})) {
        const amount = Math.round(Number(value) * 100);
        for (const cell of next.#expand(path)) {
          if (optionsOf(cell).type === 'flag') next.#setFlag(cell, amount, chosen);
          else if (split(cell)[1]) next.#put(cell, amount);
          else next.#write(verb, cell, amount, update);
        }
      }
    }
    for (const [name, filter] of Object.entries(UNLOCKS)) {
      const read = [...(filter.all ?? []), ...Object.keys({ ...filter.atLeast, ...filter.atMost })];
      const isTouched = read.flatMap(cellsUnder).some((cell) => next.#touched.has(cell));
      const flag = `badges.${name}`;
      if (isTouched && !chosen.has(flag) && !next.get(flag) && next.matches(filter)) next.#put(flag, 100);
    }
    if (!next.matches(update.ensure ?? {})) throw new Refusal('CONDITION_FAILED');
    return next;
  }

  #expand(path: string): string[] {
    if (path === 'badges.alert') return PRESET;
    if (!path.includes('*')) return [path];
    const isHeld = (cell: string) => cellsUnder(cell.replace(/\w+$/, '*')).some((other) => this.cells.has(other));
    return cellsUnder(path).filter((cell) => !path.startsWith('guilds') || isHeld(cell));
  }

  #put(path: string, amount: number | undefined) {
    this.#touched.add(path);
    if (amount === undefined) this.cells.delete(path);
    else this.cells.set(path, amount);
  }

  #reset(path: string, force = false) {
    const [address, period] = split(path);
    const everyPeriod = [...this.cells.keys()].filter((cell) => split(cell)[0] === address);
    for (const cell of period === '*' ? everyPeriod : address.includes('.') ? [path] : cellsUnder(`${path}.*`)) {
      const { once, increaseOnly } = optionsOf(cell);
      if ((once || increaseOnly) && this.cells.has(cell) && !force) throw new Refusal('RULE_BROKEN');
      this.#put(cell, undefined);
    }
  }

  #setFlag(path: string, amount: number, chosen: Map<string, number>) {
    for (const rival of amount && RIVALS.includes(path) ? RIVALS.filter((flag) => flag !== path) : []) {
      if (chosen.get(rival)) throw new Refusal('RULE_BROKEN');
      if (this.get(rival)) this.#put(rival, 0);
    }
    chosen.set(path, amount);
    this.#put(path, amount === 0 && path.startsWith('items') ? undefined : amount);
  }

  #write(verb: 'set' | 'add' | 'submit', path: string, amount: number, { at, force }: Update & { at: string }) {
    const options = optionsOf(path);
    const { rule = 'sum', min = -Infinity, max = Infinity, maxChange = Infinity } = options;
    const held = this.cells.get(path);
    const before = held ?? (options.initial ?? 0) * 100;
    let after = amount;
    if (verb === 'add' || (verb === 'submit' && rule === 'sum')) after = before + amount;
    else if (verb === 'submit' && held !== undefined) after = combine(options, held, amount);

    const bounded = Math.min(Math.max(after, min * 100), max * 100);
    if (bounded !== after && !options.clamp) throw new Refusal('OUT_OF_RANGE');
    const breaksGuard =
      (options.once && held !== undefined) ||
      (options.increaseOnly && bounded < before) ||
      Math.abs(bounded - before) > maxChange * 100;
    if (breaksGuard && !force) throw new Refusal('RULE_BROKEN');
    this.#put(path, bounded);

    const share = rule === 'sum' ? bounded - before : verb === 'add' ? bounded : amount;
    for (const period of verb === 'set' ? [] : periodsOf(path, at)) {
      const soFar = this.cells.get(period);
      this.#put(period, soFar === undefined ? share : combine(options, soFar, share));
    }
  }
}
