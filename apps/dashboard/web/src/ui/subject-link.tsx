import type { ReactNode } from 'react';
import { Link } from './link.js';

export interface Named {
  readonly id: string;
  readonly label?: string | undefined;
}

/** A longer id, such as a URL, would drown the label beside it. */
const MAX_ID_LENGTH = 24;

function hueOf(id: string): number {
  let hash = 0;
  for (const character of id) hash = (hash * 31 + (character.codePointAt(0) ?? 0)) % 3571;
  // Steps of the golden angle keep neighbouring ids apart.
  return (hash * 137.5) % 360;
}

export function Avatar({ id, label = id }: Named): ReactNode {
  const initial = /[\p{L}\p{N}\p{Emoji_Presentation}]/u.exec(label)?.[0].toUpperCase();
  return <span className="avatar" data-initial={initial} style={{ '--hue': hueOf(id) }} aria-hidden />;
}

export function SubjectLink({ id, label, showsId = false }: Named & { showsId?: boolean }): ReactNode {
  return (
    <Link className="subject" to={{ view: 'subject', id }} title={id}>
      <Avatar id={id} label={label} />
      <span className="clip">
        <bdi>{label ?? id}</bdi>
        {showsId && label !== undefined && id.length <= MAX_ID_LENGTH && <bdi className="subject-id">{id}</bdi>}
      </span>
    </Link>
  );
}
