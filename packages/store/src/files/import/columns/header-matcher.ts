import type { GroupDefinition, RecordDefinition } from '@statbook/core';
import { type Described, entriesOf, type Group, type Named, type RecordType } from '@statbook/core/internal/model';
import { LIMITS, nameFault } from '@statbook/core/internal/validation';
import { normalizeName } from '../../table/table.js';

/** The paths that a header could mean, and how well it fits them. Lower is better. */
export interface Match {
  readonly rank: number;
  /** A matrix property of each row's own activity is `games.*.level`. */
  readonly paths: readonly string[];
}

const RANK = { path: 0, property: 1, name: 2, label: 3, looseProperty: 4, loose: 5 } as const;
/** Added to the rank of a match by part of a header. */
export const ALIAS_RANK = RANK.loose + 1;
const MAX_HEADERS_CACHED = 100_000;

/** Whether a match took ignoring case, spaces or punctuation. */
export const isLoose = (rank: number): boolean => rank >= RANK.looseProperty;

/** A declared name, then its former names and its label. */
type Spellings = readonly [name: string, ...others: string[]];

function spellingsOf(name: string, { was = [], label }: Described): Spellings {
  return [name, ...was, ...(label === undefined ? [] : [label])];
}

function allSpellings(named: Named<Described> | 'open'): Spellings[] {
  return named === 'open' ? [] : entriesOf(named).map(([name, options]) => spellingsOf(name, options));
}

/** Texts that stand for things, exactly or loosely. Of the things that a text fits, the best ranked are kept. */
class Index {
  readonly #exact = new Map<string, { rank: number; paths: string[] }>();
  readonly #loose = new Map<string, { rank: number; paths: string[] }>();

  add(text: string, path: string, rank: number): void {
    const looseRank = rank === RANK.property ? RANK.looseProperty : RANK.loose;
    for (const [map, key, at] of [
      [this.#exact, text, rank],
      [this.#loose, normalizeName(text), looseRank],
    ] as const) {
      const held = map.get(key);
      if (held === undefined || at < held.rank) map.set(key, { rank: at, paths: [path] });
      else if (at === held.rank && !held.paths.includes(path)) held.paths.push(path);
    }
  }

  addAll(spellings: readonly Spellings[]): this {
    for (const all of spellings)
      all.forEach((text, index) => this.add(text, all[0], index === 0 ? RANK.name : RANK.label));
    return this;
  }

  find(text: string): Match | undefined {
    return this.#exact.get(text) ?? (normalizeName(text) === '' ? undefined : this.#loose.get(normalizeName(text)));
  }

  /** The one thing that a text fits, if there is only one. */
  only(text: string): string | undefined {
    const paths = this.find(text)?.paths;
    return paths?.length === 1 ? paths[0] : undefined;
  }
}

/** Every way in which a file may name the values of a record type. */
export class HeaderMatcher {
  readonly type: RecordType;
  readonly #hasActivity: boolean;
  readonly #headers = new Index();
  readonly #groups = new Index();
  /** For each group, its activities or flags, and its properties. */
  readonly #parts = new Map<string, { members: Index; properties: Index }>();
  readonly #matches = new Map<string, Match | undefined>();

  constructor(type: RecordType, definition: RecordDefinition, hasActivity: boolean) {
    this.type = type;
    this.#hasActivity = hasActivity;
    for (const [name, group] of Object.entries(definition)) this.#addGroup(spellingsOf(name, group), group);
  }

  match(header: string): Match | undefined {
    if (this.#matches.has(header)) return this.#matches.get(header);
    if (this.#matches.size >= MAX_HEADERS_CACHED) this.#matches.clear();
    const declared = this.#headers.find(header);
    const match = declared !== undefined && !isLoose(declared.rank) ? declared : (this.#matchOpen(header) ?? declared);
    this.#matches.set(header, match);
    return match;
  }

  /** The declared activity or flag that a cell names. Text that names none stays as it is, for the rules to check. */
  member(group: Group, text: string): string {
    return this.#parts.get(group.name)?.members.only(text) ?? text;
  }

  #addGroup(groups: Spellings, definition: GroupDefinition): void {
    const [group] = groups;
    const add = (text: string, name: string, rank: number): void => {
      const path = `${group}.${name}`;
      this.#headers.add(text, path, rank);
      for (const prefix of groups)
        this.#headers.add(`${prefix}.${text}`, path, `${prefix}.${text}` === path ? RANK.path : rank);
    };
    const addEach = (spellings: readonly Spellings[]): void => {
      for (const all of spellings)
        all.forEach((text, index) => add(text, all[0], index === 0 ? RANK.name : RANK.label));
    };
    this.#groups.addAll([groups]);
    if ('counters' in definition) return addEach(allSpellings(definition.counters));

    const members = allSpellings('flags' in definition ? definition.flags : definition.activities);
    const properties = 'flags' in definition ? [] : allSpellings(definition.properties);
    this.#parts.set(group, { members: new Index().addAll(members), properties: new Index().addAll(properties) });
    if ('flags' in definition) {
      const lists = Object.keys({ ...definition.presets, ...definition.exclusive });
      addEach([...members, ...lists.map((name): Spellings => [name])]);
      return this.#headers.add(group, group, RANK.label);
    }
    for (const property of properties) {
      for (const text of this.#hasActivity ? [...property, `*.${property[0]}`] : [])
        add(text, `*.${property[0]}`, RANK.property);
      for (const activity of members) {
        const name = `${activity[0]}.${property[0]}`;
        for (const [one, other] of activity.flatMap((one) => property.map((other) => [one, other]))) {
          add(`${one}.${other}`, name, RANK.name);
          add(`${other}.${one}`, name, RANK.label);
        }
      }
    }
  }

  /** In an open group any name will do, so the header must start with the group. A matrix nests either way round. */
  #matchOpen(header: string): Match | undefined {
    const [first = '', ...rest] = header.split('.');
    const group = this.type.groups.find(this.#groups.only(first) ?? '');
    if (group === undefined || group.members !== undefined || rest.length === 0) return undefined;
    const asMatch = (member: string[], ...property: string[]): Match | undefined => {
      const path = [group.name, ...member, ...property].join('.');
      const name = member.join('.');
      // One that is too long is refused only if its row turns out to be the header.
      const isName =
        Buffer.byteLength(name) > LIMITS.nameBytes || nameFault(name, group.kind === 'flags' ? '@' : '') === undefined;
      return isName ? { rank: path === header ? RANK.path : RANK.loose, paths: [path] } : undefined;
    };
    if (group.kind === 'flags') return asMatch(rest);
    const [last, leading] = [rest.at(-1), rest[0]].map((text = '') =>
      this.#parts.get(group.name)?.properties.only(text),
    );
    if (last !== undefined) return asMatch(rest.slice(0, -1), last);
    return leading === undefined ? undefined : asMatch(rest.slice(1), leading);
  }
}
