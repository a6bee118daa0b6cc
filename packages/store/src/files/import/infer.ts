import { type CounterOptions, type GroupDefinition, type RecordDefinition, StatbookError } from '@statbook/core';
import { entriesOf, type Named, toNamed } from '@statbook/core/internal/model';
import { checkLimit, LIMITS, nameFault, show } from '@statbook/core/internal/validation';
import { badFile } from '../io/faults.js';
import { optionName } from '../options/option-names.js';
import type { ImportOptions } from '../options/types.js';
import { isNothing } from '../table/cell.js';
import type { Mark } from '../table/numbers.js';
import { placeOf, type Table } from '../table/table.js';
import { Binder } from './binding.js';
import { ColumnProfile } from './column-profile.js';
import type { ImportPass } from './import-pass.js';

type Entries = [name: string, options: CounterOptions][];

/** The three groups that inference makes, each with what comes before a name in its paths. */
const PREFIXES = { stats: 'stats.', flags: 'flags.', activities: 'activities.*.' };
type GroupName = keyof typeof PREFIXES;

async function profileTable(table: Table, pass: ImportPass, profiles: Map<string, ColumnProfile>): Promise<void> {
  const binder = new Binder(table, pass.named, pass.matcher);
  for await (const rows of table.rows()) {
    for (const row of rows.filter(({ fault }) => fault === undefined)) {
      const { unused, values } = binder.bind(row);
      const add = (index: number, name: string): void => {
        const cell = row.cells[index] ?? null;
        let profile = profiles.get(name);
        if (profile === undefined) profiles.set(name, (profile = new ColumnProfile()));
        if (!isNothing(cell)) profile.add(cell, () => placeOf(table, row));
      };
      for (const index of unused) add(index, row.columns[index] ?? '');
      for (const { index, path, isMapped } of values) if (isMapped && !pass.isDeclared(path)) add(index, path);
    }
    checkLimit(profiles.size, LIMITS.fieldsPerType, 'fields in a record type');
    pass.advance(table, rows.length);
  }
  const { warning, source } = table;
  const [misread] = [...profiles].find(([name, { kind }]) => kind !== 'text' && warning?.pattern.test(name)) ?? [];
  if (misread !== undefined)
    throw badFile(
      source.name,
      `the header ${show(misread)} may be misread, since the file ${warning?.reason}. Name its encoding with ${optionName(pass.options, 'encoding')}.`,
    );
}

/** A header that is already a path of one of the three groups says where it goes. */
function groupOf(header: string, { kind }: ColumnProfile, hasActivity: boolean): [GroupName, name: string] {
  for (const [group, prefix] of Object.entries(PREFIXES) as [GroupName, string][]) {
    if (header.startsWith(prefix) && (group !== 'flags' || kind === 'flag'))
      return [group, header.slice(prefix.length)];
  }
  return [hasActivity ? 'activities' : kind === 'flag' ? 'flags' : 'stats', header];
}

function chooseEntries(profiles: ReadonlyMap<string, ColumnProfile>, pass: ImportPass): Record<GroupName, Entries> {
  const chosen: Record<GroupName, Entries> = { stats: [], flags: [], activities: [] };
  const [proven, second] = new Set<Mark>(
    [...profiles.values()].flatMap(({ kind, mark }) => (kind === 'number' && mark) || []),
  );
  for (const [header, profile] of profiles) {
    if (profile.stray !== undefined)
      pass.note(`Took the column ${show(header)} for text, because of ${profile.stray}.`);
    if (profile.kind === 'text') continue;
    const [group, given] = groupOf(header, profile, pass.hasActivity);
    const name = given.replace(group === 'activities' ? /[.@]/g : /@/g, '_');
    if (Buffer.byteLength(name) > LIMITS.nameBytes || nameFault(name, '') !== undefined) continue;
    const mark = pass.options.decimal ?? profile.mark ?? (second === undefined ? proven : undefined);
    const flagOptions: CounterOptions = group === 'activities' ? { type: 'flag' } : {};
    const options = profile.kind === 'flag' ? flagOptions : profile.optionsUnder(mark);
    chosen[group].push([name, name === given ? options : { ...options, label: header }]);
  }
  return chosen;
}

function extend(
  group: GroupName,
  held: GroupDefinition | undefined,
  entries: Entries,
  options: ImportOptions,
): GroupDefinition {
  const withNew = (named: Named<CounterOptions> = []): Named<CounterOptions> => {
    const declared = new Map(entriesOf(named));
    // The column of a ratio, streak or level goes unused, but must not declare it anew.
    return toNamed([...new Map([...declared, ...entries.filter(([name]) => !declared.has(name))])]);
  };
  if (group === 'stats' && (held === undefined || 'counters' in held))
    return { ...held, counters: withNew(held?.counters) };
  if (group === 'flags' && (held === undefined || ('flags' in held && held.flags !== 'open')))
    return { ...held, flags: withNew(held?.flags as Named<CounterOptions> | undefined) };
  if (group === 'activities' && (held === undefined || 'properties' in held))
    return { activities: 'open', ...held, properties: withNew(held?.properties) };
  throw new StatbookError(
    'SCHEMA_CONFLICT',
    `${optionName(options, 'infer')} would add to the group ${show(group)}, which the book has as another kind. Declare the columns in the schema instead.`,
  );
}

/** The record type that the files call for: what `held` declares, and a value for each other column that is not text. */
export async function inferDefinition(pass: ImportPass, held: RecordDefinition): Promise<RecordDefinition> {
  const profiles = new Map<string, ColumnProfile>();
  for await (const table of pass.tables()) await profileTable(table, pass, profiles);
  const groups = new Map(Object.entries(held));
  for (const [group, entries] of Object.entries(chooseEntries(profiles, pass)) as [GroupName, Entries][])
    if (entries.length > 0) groups.set(group, extend(group, groups.get(group), entries, pass.options));
  if (groups.size === 0)
    throw badFile(pass.name, 'no column holds only numbers, or only true and false, so there is nothing to infer.');
  return Object.fromEntries(groups);
}
