import type { CounterOptions, Filter, GroupDefinition, RecordDefinition, Schema } from '@statbook/core';
import { entriesOf } from '@statbook/core/internal/model';
import { isObject } from '@statbook/core/internal/validation';
import { safe } from '../output/safe-text.js';
import type { Screen } from '../output/screen.js';
import { table } from '../output/table.js';

type Row = [path: string, kind: string, options: string];

/** These are for people, and would crowd out the rules. */
const PROSE = ['label', 'description'];
/** The options of a time that are times themselves. */
const INSTANTS = ['initial', 'min', 'max'];

function filterInWords({ all, any, none, atLeast = {}, atMost = {} }: Filter): string {
  return [
    ...(all ?? []),
    ...(any ? [`any of ${any.join(', ')}`] : []),
    ...(none ?? []).map((path) => `not ${path}`),
    ...Object.entries(atLeast).map(([path, limit]) => `${path} ≥ ${limit}`),
    ...Object.entries(atMost).map(([path, limit]) => `${path} ≤ ${limit}`),
  ].join(' and ');
}

function streakInWords({ of, every, atLeast, best }: NonNullable<CounterOptions['streak']>): string {
  return `${best === true ? 'best ' : ''}streak of ${of}${atLeast === undefined ? '' : ` ≥ ${atLeast}`} every ${every}`;
}

function optionInWords(name: string, value: unknown, { type, streak, levels }: CounterOptions): string[] {
  if (PROSE.includes(name) || value === false) return [];
  if (value === true) return [name];
  if (name === 'unlock') return [`unlock ${filterInWords(value as Filter)}`];
  if (name === 'streak' && streak !== undefined) return [streakInWords(streak)];
  if (name === 'levels' && levels !== undefined) return [`levels of ${levels.of} at ${levels.thresholds.join('/')}`];
  if (type === 'time' && INSTANTS.includes(name) && typeof value === 'number' && value !== 0)
    return [`${name} ${new Date(value).toISOString()}`];
  const parts = isObject(value) ? Object.entries(value).map((pair) => pair.join(' ')) : [value].flat();
  return [`${name} ${parts.join('/')}`];
}

const optionsInWords = (options: CounterOptions): string =>
  Object.entries(options)
    .flatMap(([name, value]) => optionInWords(name, value, options))
    .join(', ');

function rowsOf(name: string, group: GroupDefinition): Row[] {
  if ('counters' in group)
    return entriesOf(group.counters).map(([counter, options]) => [
      `${name}.${counter}`,
      'counter',
      optionsInWords(options),
    ]);
  if ('properties' in group) {
    const { activities, properties } = group;
    return [
      [
        name,
        'matrix',
        activities === 'open'
          ? 'any activity'
          : entriesOf(activities)
              .map(([activity]) => activity)
              .join(', '),
      ],
      ...entriesOf(properties).map(([property, options]): Row => [
        `${name}.*.${property}`,
        'property',
        optionsInWords(options),
      ]),
    ];
  }
  const lists = (kind: string, named: Readonly<Record<string, readonly string[]>> = {}): Row[] =>
    Object.entries(named).map(([list, members]) => [`${name}.${list}`, kind, members.join(', ')]);
  const flags: Row[] =
    group.flags === 'open'
      ? [[name, 'flags', 'any name']]
      : entriesOf(group.flags).map(([flag, options]) => [`${name}.${flag}`, 'flag', optionsInWords(options)]);
  return [...flags, ...lists('preset', group.presets), ...lists('exclusive', group.exclusive)];
}

export function typeView(screen: Screen, type: string, groups: RecordDefinition): string[] {
  const rows = Object.entries(groups).flatMap(([name, group]) => rowsOf(name, group));
  const lines = table({ ...screen, width: screen.width - 2 }, ['', '', { title: '', isProse: true }], rows);
  return [screen.paint.bold(safe(type)), ...lines.map((line) => `  ${line}`), ''];
}

export function schemaView(screen: Screen, { records, timeZone = 'UTC', version = 0 }: Schema): string[] {
  const types = Object.entries(records).flatMap(([type, groups]) => typeView(screen, type, groups));
  return [...types, screen.paint.dim(safe(`Time zone ${timeZone}, version ${version}. --json shows it in full.`))];
}
