import { DAY_MS, periodAt } from '../naive/calendar.js';

/** The names that are used in the open groups. */
export const OPEN_NAMES = { guilds: ['north', 'south', 'west'], items: ['sword', '__proto__', 'lamp'] };

function placesOf(layout, group) {
  const names = [...Object.keys(group.values), ...Object.keys(group.presets), ...Object.keys(group.exclusive)];
  const open = OPEN_NAMES[group.name] ?? [];
  const members = {
    counters: names,
    flags: [...names, ...open, '*'],
    matrix: [...Object.keys(group.activities), ...open].flatMap((row) =>
      [...names, '*'].map((name) => `${row}.${name}`),
    ),
  }[group.kind];
  const rollUps = group.kind === 'matrix' ? names.map((name) => `*.${name}`) : [];
  return [group.name, ...[...members, ...rollUps].map((rest) => `${group.name}.${rest}`)].map((path) =>
    layout.place(path),
  );
}

export const isFlag = ({ kind, options }) => options.type === 'flag' && (kind === 'value' || kind === 'preset');
export const isNumber = (place) => ['value', 'rollUp', 'count'].includes(place.kind) && !isFlag(place);
export const isSeveral = ({ kind }) => ['group', 'activity', 'exclusive'].includes(kind);
export const isWritable = ({ kind, options }) => !options.ratio && (kind === 'value' || kind === 'preset');
export const isWildcard = ({ kind, options }) => !options.ratio && (kind === 'rollUp' || kind === 'count');

/** Draws the paths of one record type. */
export class Paths {
  /** @param now Without a clock, no period is named by its date. */
  constructor(random, layout, { now, without } = {}) {
    Object.assign(this, { random, layout, now });
    this.groups = Object.values(layout.groups)
      .filter(({ name }) => name !== without)
      .map((group) => placesOf(layout, group));
  }

  /** Each group is as likely as another, so that a large matrix does not crowd the counters out. */
  place(isWanted) {
    const groups = this.groups.map((places) => places.filter(isWanted)).filter((places) => places.length > 0);
    return groups.length === 0 ? undefined : this.random.pick(this.random.pick(groups));
  }

  /** A time near the clock: mostly the last few days, where `keep` ends, but also long ago and to come. */
  timeMs() {
    const days = this.random.pick([0, 1, 1, 2, 3, 8, 20, 70, 400, -1, -9]);
    return this.now() - Math.round(days * DAY_MS * (0.5 + this.random.fraction()));
  }

  /** The path of a place, now and then with one of its periods. */
  pathOf(place, periodChance = 0.4) {
    const units = this.layout.unitsOf(place);
    if (units.length === 0 || !this.random.chance(periodChance)) return place.path;
    const unit = this.random.pick(units);
    const isNamed = this.now !== undefined && this.random.chance(0.35);
    return `${place.path}@${isNamed ? periodAt(unit, this.timeMs(), this.layout.timeZone) : unit}`;
  }

  number = () => this.pathOf(this.place(isNumber));
  flag = () => this.place(isFlag).path;
  several = () => this.place(isSeveral).path;
  any = () => this.random.weighted([3, this.number], [2, this.flag], [1, this.several]);
}
