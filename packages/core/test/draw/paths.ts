import { DAY_MS, isUtcUnit, unitMs } from '../naive/calendar.js';
import { isDerived } from '../naive/layout.js';
import { drawPeriod, drawWindow } from './periods.js';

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
export const isTime = ({ options }) => options.type === 'time';
export const isSeveral = ({ kind }) => ['group', 'activity', 'exclusive'].includes(kind);
export const isWritable = (place) => !isDerived(place) && ['value', 'preset'].includes(place.kind);
export const isWildcard = (place) => !isDerived(place) && ['rollUp', 'count'].includes(place.kind);

/** Draws the paths of one record type. */
export class Paths {
  /**
   * @param now Without a clock the paths are for an unlock: none names a period by its date, or reaches past `keep`.
   * @param isPlain Leaves out the windows and the earlier periods, which in an unlock need format 2.
   * @param isAllowed Which places to draw.
   */
  constructor(random, layout, { now, isPlain, isAllowed = () => true } = {}) {
    Object.assign(this, { random, layout, now, isPlain });
    this.groups = Object.values(layout.groups).map((group) => placesOf(layout, group).filter(isAllowed));
  }

  /** Each group is as likely as another, so that a large matrix does not crowd the counters out. */
  place(isWanted) {
    const groups = this.groups.map((places) => places.filter(isWanted)).filter((places) => places.length > 0);
    return groups.length === 0 ? undefined : this.random.pick(this.random.pick(groups));
  }

  /** A time near the clock: mostly the last few minutes, hours or days, where `keep` ends, but also long ago and to come. */
  timeMs = (unit = this.random.pick(['minute', 'hour', 'day', 'day', 'day'])) => {
    const count = this.random.pick([0, 1, 1, 2, 3, 8, 20, 70, 400, -1, -9]);
    return this.now() - Math.round(count * (isUtcUnit(unit) ? unitMs(unit) : DAY_MS) * (0.5 + this.random.fraction()));
  };

  /** The path of a place, now and then with one of its periods. */
  pathOf(place, periodChance = 0.4, draw = drawPeriod) {
    const units = this.layout.unitsOf(place);
    if (units.length === 0 || !this.random.chance(periodChance)) return place.path;
    const unit = this.random.pick(units);
    if (this.isPlain) return `${place.path}@${unit}`;
    const overreach = this.now !== undefined && this.random.chance(0.15) ? 1 : 0;
    const reach = Math.min(this.layout.keepOf(place, unit) + overreach, this.random.pick([3, 3, 8, 40]));
    return `${place.path}@${draw(this, unit, reach)}`;
  }

  /** A path to read, which may be a window too. */
  readPathOf(place, periodChance = 0.55) {
    return this.pathOf(place, periodChance, this.random.chance(0.45) ? drawWindow : drawPeriod);
  }

  number = () => this.readPathOf(this.place(isNumber));
  /** A number to compare with that one: a time for a time. */
  numberLike = (path) =>
    this.readPathOf(this.place((place) => isNumber(place) && isTime(place) === isTime(this.layout.place(path))));
  flag = () => this.place(isFlag).path;
  several = () => this.readPathOf(this.place(isSeveral));
  any = () => this.random.weighted([3, this.number], [2, this.flag], [1, this.several]);
}
