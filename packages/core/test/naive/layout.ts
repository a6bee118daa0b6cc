import { isWithin, namedAt, periodAt, shifted, unitOf, UNITS } from './calendar.js';

/** Names with their options, however the schema lists them. An open list has none. */
export function tableOf(named) {
  if (named === undefined || named === 'open') return {};
  return Array.isArray(named) ? Object.fromEntries(named.map((name) => [name, {}])) : named;
}

const presentName = (table, name) => Object.keys(table).find((key) => key === name || table[key].was?.includes(name));

function groupOf(name, definition) {
  const { counters, flags, activities, properties, presets = {}, exclusive = {}, history, was } = definition;
  return {
    ...{ name, was, presets, exclusive, history },
    kind: counters ? 'counters' : flags ? 'flags' : 'matrix',
    isOpen: flags === 'open' || activities === 'open',
    activities: tableOf(activities),
    values: tableOf(counters ?? flags ?? properties),
  };
}

function kindOf({ group, activity, name }) {
  if (name === undefined) return 'group';
  if (name === '*') return group.kind === 'flags' ? 'count' : activity === undefined ? 'group' : 'activity';
  if (Object.hasOwn(group.presets, name)) return 'preset';
  if (Object.hasOwn(group.exclusive, name)) return 'exclusive';
  return activity === '*' ? 'rollUp' : 'value';
}

function optionsOf({ group, name }) {
  const declared = Object.hasOwn(group.values, name) ? group.values[name] : {};
  if (declared.type === 'time') return { rule: 'last', ...declared };
  return group.kind === 'flags' ? { type: 'flag', history: group.history, ...declared } : declared;
}

/** Whether a place is worked out from others, and so read-only. */
export const isDerived = ({ options }) => Boolean(options.ratio ?? options.streak ?? options.levels);

export const isWhole = ({ kind }) => kind === 'group' || kind === 'activity';

const pathOf = ({ group, activity, name, period }) =>
  [group.name, activity, name].filter((part) => part !== undefined).join('.') + (period ? `@${period}` : '');

/**
 * One record type of a schema. It turns a path into a place, `{ path, kind, group, activity, name, period, options }`,
 * in which every name is the present one.
 */
export class Layout {
  #places = new Map();

  /** @param moved The present name of each open flag or activity that has been renamed. */
  constructor(schema, type, moved = new Map()) {
    this.timeZone = schema.timeZone ?? 'UTC';
    this.schema = schema;
    this.moved = moved;
    this.revision = JSON.stringify([schema, [...moved]]);
    this.groups = Object.fromEntries(
      Object.entries(schema.records[type]).map(([name, definition]) => [name, groupOf(name, definition)]),
    );
  }

  place(path) {
    if (!this.#places.has(path)) this.#places.set(path, this.#parse(path));
    return this.#places.get(path);
  }

  /** The place with some of its parts changed. */
  beside(place, parts) {
    return this.place(pathOf({ ...place, ...parts }));
  }

  /** The place of a path, with a period such as `@week` or a window such as `@7days` named for that time. */
  placeAt(path, atMs) {
    const place = this.place(path);
    return this.beside(place, { period: place.period && namedAt(place.period, atMs, this.timeZone) });
  }

  partsOf(ratio) {
    return ratio.options.ratio.map((name) => this.beside(ratio, { name }));
  }

  /** What a streak or a level is of. */
  sourceOf(place) {
    return this.beside(place, { name: (place.options.streak ?? place.options.levels).of });
  }

  /** The counters that a place is worked out from, or else itself. */
  countersOf(place) {
    if (place.options.ratio) return this.partsOf(place);
    return isDerived(place) ? this.countersOf(this.sourceOf(place)) : [place];
  }

  /** The all-time values of the same group and activity that have an option. */
  siblingsWith(option, { group, activity }) {
    const names = Object.keys(group.values).filter((name) => group.values[name][option]);
    return names.map((name) => this.beside({ group, activity }, { name }));
  }

  /** The values of a group or an activity. With a unit, those that have such periods. */
  columnsOf(place, unit?) {
    const columns = Object.keys(place.group.values).map((name) =>
      this.beside(place, { activity: place.group.kind === 'matrix' ? (place.activity ?? '*') : undefined, name }),
    );
    return columns.filter((column) => unit === undefined || this.unitsOf(column).includes(unit));
  }

  unitsOf(place) {
    if (isWhole(place)) return UNITS.filter((unit) => this.columnsOf(place, unit).length > 0);
    if (!place.options.ratio) return place.options.periods ?? [];
    return UNITS.filter((unit) => this.partsOf(place).every((part) => this.unitsOf(part).includes(unit)));
  }

  /** How many periods are kept. */
  keepOf(place, unit) {
    if (isWhole(place)) return Math.min(...this.columnsOf(place, unit).map((column) => this.keepOf(column, unit)));
    return Math.min(...this.countersOf(place).map(({ options }) => options.keep?.[unit] ?? Infinity));
  }

  /** Whether a period, or the first of a window, is past `keep`. */
  isExpired(place, nowMs) {
    if (place.period === undefined) return false;
    const [first] = place.period.split('..');
    const unit = unitOf(first);
    const keep = this.keepOf(place, unit);
    return keep !== Infinity && first <= shifted(periodAt(unit, nowMs, this.timeZone), -keep);
  }

  #parse(path) {
    const [address, period] = path.split(/@(?=[^.]*$|[^.]*\.\.)/);
    const [first, ...rest] = address.split('.');
    const group = this.groups[presentName(this.groups, first)];
    const isRow = group.kind === 'matrix' && rest.length > 0;
    const [activity, name] = isRow ? [rest.slice(0, -1).join('.'), rest.at(-1)] : [undefined, rest.join('.')];
    const present = (table, given) => presentName(table, given) ?? this.moved.get(given) ?? given;
    const place = {
      ...{ group, period },
      activity: present(group.activities, activity),
      name: name === '' ? undefined : present(group.values, name),
    };
    return { ...place, path: pathOf(place), kind: kindOf(place), options: optionsOf(place) };
  }
}

/** The counters, properties or flags that a place stands for. Undefined is all of its group's. */
export function namesOf({ kind, group, name, options }) {
  if (kind === 'preset') return group.presets[name];
  if (kind === 'exclusive') return group.exclusive[name];
  return name === undefined || name === '*' ? undefined : (options.ratio ?? [name]);
}

/** Whether two places have a value in common, written or not. */
export function overlap(a, b) {
  if (a.group !== b.group) return false;
  const isEvery = (activity) => activity === undefined || activity === '*';
  const [these, those] = [namesOf(a), namesOf(b)];
  return (
    (isWithin(a.period, b.period) || isWithin(b.period, a.period) || a.period === '*' || b.period === '*') &&
    (a.activity === b.activity || isEvery(a.activity) || isEvery(b.activity)) &&
    (!these || !those || these.some((name) => those.includes(name)))
  );
}
