import { type ReactNode, useState } from 'react';
import { useSubjects } from '../data/queries.js';
import { Picker } from './picker.js';
import { useSettled } from './search-box.js';

interface SubjectPickerProps {
  readonly label: string;
  readonly children: ReactNode;
  readonly onPick: (id: string) => void;
}

export function SubjectPicker({ label, children, onPick }: SubjectPickerProps): ReactNode {
  const [text, setText] = useState<string>();
  const search = useSettled(text?.trim());
  const { data, isPlaceholderData } = useSubjects({ search, limit: 20 }, text !== undefined);
  const choices = data?.map(({ id, label }) => ({ value: id, title: label ?? id, hint: id }));
  const isCurrent = search === text?.trim() && !isPlaceholderData;
  return (
    <Picker label={label} choices={isCurrent ? choices : undefined} onPick={onPick} onType={setText}>
      {children}
    </Picker>
  );
}
