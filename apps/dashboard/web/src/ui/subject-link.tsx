import type { ReactNode } from 'react';
import { Link } from './link.js';

export interface Named {
  readonly id: string;
  readonly label?: string | undefined;
}

const graphemes = new Intl.Segmenter();

function hueOf(id: string): number {
  let hash = 0;
  for (const character of id) hash = (hash * 31 + (character.codePointAt(0) ?? 0)) % 3571;
  // Steps of the golden angle keep neighbouring ids apart.
  return (hash * 137.5) % 360;
}

export function Avatar({ id, label = id }: Named): ReactNode {
  const initial = graphemes.segment(label).containing(0)?.segment.toUpperCase();
  return <span className="avatar" data-initial={initial} style={{ '--hue': hueOf(id) }} aria-hidden />;
}

export function SubjectLink({ id, label, showsId = false }: Named & { showsId?: boolean }): ReactNode {
  return (
    <Link className="subject" to={{ view: 'subject', id }} title={id}>
      <Avatar id={id} label={label} />
      <span className="clip">
        <bdi>{label ?? id}</bdi>
        {showsId && label !== undefined && <bdi className="subject-id">{id}</bdi>}
      </span>
    </Link>
  );
}
