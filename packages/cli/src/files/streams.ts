import { existsSync, statSync } from 'node:fs';
import { Writable } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import type { FileDestination, FileSource } from '@statbook/store/files';
import { safeLines } from '../output/safe-text.js';
import { usageError } from '../session/errors.js';
import type { Session } from '../session/session.js';

export const STANDARD = '-';

/** A slip of the hand must not put a table in the book's place. */
function otherThanBook(file: string, { target }: Session): string {
  const identify = (path: string): string | undefined => {
    const stats = existsSync(path) ? statSync(path, { bigint: true }) : undefined;
    return stats && `${stats.dev}:${stats.ino}`;
  };
  if (identify(file) !== undefined && identify(file) === identify(target))
    throw usageError(`${file} is the book itself. Name another file.`);
  return file;
}

export function sourceOf(file: string, session: Session): FileSource {
  return file === STANDARD ? { name: 'standard input', content: session.host.stdin } : otherThanBook(file, session);
}

/** Standard output stays open after the file has ended, and the host reports its errors. */
export function destinationOf(file: string, session: Session): FileDestination {
  if (file !== STANDARD) return otherThanBook(file, session);
  const { host, screen } = session;
  const decoder = new StringDecoder();
  return new Writable({
    write(chunk: Buffer, _encoding, done) {
      const shown = screen.isTerminal ? safeLines(decoder.write(chunk)) : chunk;
      host.stdout.write(shown, () => done());
    },
  });
}
