import type { ReactNode } from 'react';

interface SegmentedProps<Choice extends string> {
  readonly label: string;
  readonly choices: readonly (readonly [value: Choice, shown: ReactNode, title?: string])[];
  readonly value: Choice;
  readonly onChange: (value: Choice) => void;
}

export function Segmented<Choice extends string>({
  label,
  choices,
  value,
  onChange,
}: SegmentedProps<Choice>): ReactNode {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {choices.map(([choice, shown, title]) => (
        <button
          key={choice}
          type="button"
          aria-pressed={choice === value}
          title={title}
          onClick={() => onChange(choice)}
        >
          {shown}
        </button>
      ))}
    </div>
  );
}
