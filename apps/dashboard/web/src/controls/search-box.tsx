import { Search } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { refine, useRoute } from '../data/route.js';

const TYPING_PAUSE_MS = 150;

/** A value, once it has stopped changing. */
export function useSettled<Held>(value: Held): Held {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), TYPING_PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}

/** Edits the `search` of the address. */
export function SearchBox({ label }: { label: string }): ReactNode {
  const { search = '' } = useRoute();
  return (
    <label className="search">
      <Search aria-hidden />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        value={search}
        onChange={({ target }) => refine({ search: target.value }, { replace: true })}
      />
    </label>
  );
}
