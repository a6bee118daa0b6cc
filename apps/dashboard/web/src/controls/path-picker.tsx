import { type ReactNode, useMemo, useState } from 'react';
import { type Group, ROLL_UP } from '@statbook/core/internal/model';
import { nameFault } from '@statbook/core/internal/validation';
import { useTotals } from '../data/queries.js';
import { useCatalog } from '../model/book-context.js';
import { type Catalog, fieldTitle, type Measure, pathOf } from '../model/catalog.js';
import { type Choice, Picker } from './picker.js';

interface MemberPickerProps {
  readonly group: Group;
  readonly children: ReactNode;
  /** The title of the choice that stands for every member. Without it there is none. */
  readonly rollUp?: string;
  readonly onPick: (member: string) => void;
}

/** An activity or flag. Those of an open group are the ones in use, or any other that is typed. */
export function MemberPicker({ group, children, rollUp, onPick }: MemberPickerProps): ReactNode {
  const catalog = useCatalog();
  const [isOpen, setOpen] = useState(false);
  const inUse = useTotals(group.name, {}, isOpen && group.members === undefined).data?.members.map(({ name }) => name);
  const names = group.members === undefined ? (inUse ?? []) : [...group.members.declared.keys()];
  const choices = names.map((name) => ({ value: name, title: catalog.memberTitle(group, name), hint: name }));
  const reserved = group.kind === 'flags' ? '@' : '';
  return (
    <Picker
      label={group.kind === 'flags' ? 'Flag' : 'Activity'}
      choices={rollUp === undefined ? choices : [{ value: ROLL_UP, title: rollUp }, ...choices]}
      takesAny={group.members === undefined}
      onType={(text) => setOpen(text !== undefined)}
      onPick={(name) => (name === ROLL_UP ? rollUp !== undefined : !nameFault(name, reserved)) && onPick(name)}
    >
      {children}
    </Picker>
  );
}

export function choicesOf(catalog: Catalog, withFlags: boolean): Choice[] {
  return catalog.numbers.flatMap((number) => {
    const { group, field, path } = number;
    const flags = withFlags && group.kind === 'flags' ? [...(group.members?.declared.keys() ?? [])] : [];
    const paths = flags.map((flag) => [pathOf(field, flag), catalog.memberTitle(group, flag)] as const);
    return [...paths, [path, number.title] as const].map(([value, title]) => ({ value, title, hint: value }));
  });
}

interface PathPickerProps {
  readonly measure: Measure;
  /** Offers flags as well as numbers. */
  readonly withFlags?: boolean;
  readonly onPick: (measure: Measure) => void;
}

/** One value of a record: its field first, then its activity or open flag. */
export function PathPicker({ measure, withFlags = false, onPick }: PathPickerProps): ReactNode {
  const catalog = useCatalog();
  const choices = useMemo(() => choicesOf(catalog, withFlags), [catalog, withFlags]);
  const { group, field, member } = measure;
  const hasMembers =
    group.kind === 'matrix' ? withFlags || !field.isFlag : withFlags && group.kind === 'flags' && !group.members;
  const rollUp = group.kind === 'matrix' ? 'All activities' : 'Any flag';

  const pickField = (path: string): void => {
    const picked = catalog.describe(path);
    const keepsActivity = picked.group === group && group.kind === 'matrix' && (withFlags || !picked.field.isFlag);
    onPick(keepsActivity ? catalog.describe(pathOf(picked.field, member)) : picked);
  };
  const flagTitle = hasMembers ? catalog.groupTitle(group) : measure.title;
  return (
    <>
      <Picker label={withFlags ? 'Value' : 'Number'} choices={choices} onPick={pickField}>
        {group.kind === 'flags' ? flagTitle : fieldTitle(field)}
      </Picker>
      {hasMembers && (
        <MemberPicker group={group} rollUp={rollUp} onPick={(name) => onPick(catalog.describe(pathOf(field, name)))}>
          {member === ROLL_UP ? rollUp : catalog.memberTitle(group, member)}
        </MemberPicker>
      )}
    </>
  );
}
