import { X } from 'lucide-react';
import type { ReactNode } from 'react';

interface ChipProps {
  /** What kind of thing it is, as in "Remove filter". */
  readonly noun: string;
  readonly words: string;
  /** Joins it to the chip before. */
  readonly prefix?: ReactNode;
  readonly onRemove: () => void;
}

/** One item of a `.chips` list. */
export function Chip({ noun, words, prefix, onRemove }: ChipProps): ReactNode {
  return (
    <li>
      {prefix}
      <bdi className="clip">{words}</bdi>
      <button type="button" aria-label={`Remove ${noun}: ${words}`} onClick={onRemove}>
        <X aria-hidden />
      </button>
    </li>
  );
}
