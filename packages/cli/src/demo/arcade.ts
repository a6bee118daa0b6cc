import { DAY_MS, HOUR_MS } from '@statbook/core/internal/model';
import type { SubjectUpdate } from '@statbook/store';
import { type Game, GAMES, makePlayers, type Player, POPULAR } from './players.js';
import { Random } from './random.js';

export const DAYS = 42;
const TODAY = DAYS - 1;
/** How busy each day is, from Sunday. */
const WEEKDAY_CROWD = [1.25, 0.85, 0.8, 0.85, 0.9, 1.1, 1.4];
const WINS_PER_STAGE = 2;
const PRIZES = [
  { name: 'an extra ball', price: 40 },
  { name: 'a maze map', price: 75 },
  { name: 'a neon cabinet skin', price: 200 },
];

type Amounts = Record<string, number>;

const stageOf = (player: Player, game: Game): number => 1 + Math.floor(player.wins[game] / WINS_PER_STAGE);

/** Players who come and go, as the updates that their play would make. The same seed gives the same play. */
export class Arcade {
  readonly #random: Random;
  readonly #players: Player[];
  readonly #coins = new Map<Player, number>();

  constructor(seed: number, players: number) {
    this.#random = new Random(seed);
    this.#players = makePlayers(this.#random, players, DAYS);
  }

  /** Each day's updates in order of time, from the opening until now. */
  *pastDays(nowMs: number): Generator<SubjectUpdate[]> {
    const todayMs = nowMs - (nowMs % DAY_MS);
    for (let day = 0; day < DAYS; day++) {
      const startMs = todayMs - (TODAY - day) * DAY_MS;
      const lengthMs = Math.min(DAY_MS, nowMs - startMs);
      const crowd = WEEKDAY_CROWD[new Date(startMs).getUTCDay()] ?? 1;
      yield (
        this.#players
          .filter((player) => this.#comes(player, day, crowd))
          // The square root crowds visits into the evening.
          .map((player) => ({ player, atMs: startMs + Math.floor(lengthMs * Math.sqrt(this.#random.next())) }))
          .sort((left, right) => left.atMs - right.atMs)
          .flatMap(({ player, atMs }) => {
            const isRecent = day === TODAY && nowMs - atMs < HOUR_MS;
            return this.#visit(player, atMs, isRecent).map((update) => ({ ...update, at: new Date(atMs) }));
          })
      );
    }
  }

  /**
   * One more round now, and a try at the wheel, which its cooldown may refuse.
   * The keen come up most, so that the top of each board moves.
   */
  nextRound(nowMs: number): SubjectUpdate[] {
    const drawn = Array.from({ length: 12 }, () => this.#random.pick(this.#players));
    const player = drawn.reduce((keenest, next) => (next.keenness > keenest.keenness ? next : keenest));
    const spin = { type: 'player', id: player.id, add: { 'stats.spins': 1 } };
    return [spin, this.#play(player, 1, nowMs)].map((update) => ({ ...update, if: { none: ['account.banned'] } }));
  }

  #comes({ joined, keenness, loyalty, isBanned }: Player, day: number, crowd: number): boolean {
    if (day <= joined || isBanned) return day === joined;
    return this.#random.chance(keenness * crowd * Math.exp((joined - day) / loyalty));
  }

  /** @param isRecent Whether the wheel's cooldown would still be running. */
  #visit(player: Player, atMs: number, isRecent: boolean): SubjectUpdate[] {
    const isNew = player.visits++ === 0;
    const rounds = this.#play(player, Math.ceil((2 + 5 * player.keenness) * this.#random.logNormal(0.5)), atMs);
    // A cooldown runs on the clock and not on `at`, so older spins are set, which neither obeys nor starts it.
    const play: SubjectUpdate = isRecent
      ? { ...rounds, add: { ...rounds.add, 'stats.spins': 1 } }
      : { ...rounds, set: { 'stats.spins': player.visits } };
    const account = { 'account.free': true, 'account.verified': this.#random.chance(0.6) };
    return [
      isNew ? { ...play, label: player.handle, set: { ...play.set, ...account } } : play,
      ...this.#afterPlay(player),
    ];
  }

  #play(player: Player, rounds: number, atMs: number): SubjectUpdate {
    const random = this.#random;
    const add: Amounts = {};
    const submit: Amounts = { 'stats.lastPlayed': atMs };
    const count = (path: string, amount: number): void => void (add[path] = (add[path] ?? 0) + amount);
    const other = random.pick(POPULAR);
    for (let round = 0; round < rounds; round++) {
      const game = random.chance(0.6) ? player.favourite : other;
      const form = player.skill * random.logNormal(0.35);
      const { score, step } = GAMES[game];
      const points = step * Math.round((score * form * stageOf(player, game) ** 0.35) / step);
      const isWin = form > 1.1;
      if (isWin) player.wins[game]++;
      submit[`games.${game}.highScore`] = Math.max(points, submit[`games.${game}.highScore`] ?? 0);
      submit[`games.${game}.stage`] = stageOf(player, game);
      count(`games.${game}.playCount`, 1);
      count('stats.played', 1);
      count('stats.wins', isWin ? 1 : 0);
      count('stats.xp', Math.round(20 * form) + (isWin ? 15 : 0));
      count('stats.coins', isWin ? 10 : 2);
    }
    this.#coins.set(player, (this.#coins.get(player) ?? 0) + (add['stats.coins'] ?? 0));
    return { type: 'player', id: player.id, add, submit };
  }

  /** Now and then a player buys a prize, upgrades, or is banned. */
  #afterPlay(player: Player): SubjectUpdate[] {
    const subject = { type: 'player', id: player.id };
    const coins = this.#coins.get(player) ?? 0;
    const { name, price } = this.#random.pick(PRIZES);
    if (coins >= price && this.#random.chance(0.3)) {
      this.#coins.set(player, coins - price);
      return [{ ...subject, add: { 'stats.coins': -price }, reason: `bought ${name}` }];
    }
    if (this.#random.chance(0.05 * player.keenness))
      return [{ ...subject, set: { 'account.plus': true }, reason: 'upgraded to Plus' }];
    player.isBanned = this.#random.chance(0.002);
    return player.isBanned ? [{ ...subject, set: { 'account.banned': true }, reason: 'tilted the machine' }] : [];
  }
}
