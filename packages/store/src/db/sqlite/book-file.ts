import { realpathSync, statfsSync, type Stats, statSync } from 'node:fs';
import { StatbookError } from '@statbook/core';

const openFiles = new Set<BookFile>();

/** Undefined for any path that leads nowhere, which whoever opens it will explain. */
function find(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function followLinks(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return path;
  }
}

const isSameFile = (one: Stats | undefined, other: Stats | undefined): boolean =>
  one !== undefined && one.ino === other?.ino && one.dev === other.dev;

/**
 * Whether a path leads, by any name or link, to a file of a book that this process has open.
 * Such a file must never be opened by other means: closing any descriptor of it drops all of SQLite's locks on it.
 */
export function isFileOfOpenBook(path: string): boolean {
  const found = find(path);

  // By name, since SQLite may not have made these yet, and would take any such file for its own.
  const owner = find(followLinks(path).replace(/-(wal|shm|journal)$/, ''));
  const isLinked = found !== undefined && found.nlink > 1;
  return [...openFiles].some((file) => file.is(found) || file.is(owner) || (isLinked && file.hasBeside(found)));
}

/** The file under an open book, and the two that SQLite keeps beside it. */
export class BookFile {
  /** With links followed, as SQLite follows them to place its log. */
  readonly path: string;
  /** SQLite keeps no lock on the log, so opening and closing it releases none. */
  readonly logPath: string;
  /** The log's index, which all connections share as memory. */
  readonly indexPath: string;
  readonly #bookName: string;
  readonly #opened: Stats;

  constructor(path: string, bookName: string) {
    this.path = realpathSync(path);
    this.logPath = `${this.path}-wal`;
    this.indexPath = `${this.path}-shm`;
    this.#bookName = bookName;
    this.#opened = statSync(this.path);
    openFiles.add(this);
  }

  get bytes(): number {
    return (find(this.path)?.size ?? 0) + this.logBytes;
  }

  get logBytes(): number {
    return find(this.logPath)?.size ?? 0;
  }

  /** What is left of its disk. */
  get freeBytes(): number {
    try {
      const { bavail, bsize, blocks } = statfsSync(this.path);
      return blocks > 0 ? bavail * bsize : Infinity;
    } catch {
      return Infinity;
    }
  }

  is(found: Stats | undefined): boolean {
    return isSameFile(found, this.#opened);
  }

  hasBeside(found: Stats): boolean {
    return [this.logPath, this.indexPath].some((path) => isSameFile(found, find(path)));
  }

  /** SQLite would go on writing to a file that has no name, and every such write would be lost. */
  checkInPlace(): void {
    const found = statSync(this.path, { throwIfNoEntry: false });
    if (this.is(found)) return;
    const message =
      found === undefined
        ? `${this.#bookName} was deleted or moved while it was open. If it was moved, move it back before anything else: its latest writes are in the "-wal" file that stayed behind.`
        : `${this.#bookName} was replaced while it was open. Close it, and open it again.`;
    throw new StatbookError('STORAGE', message);
  }

  /** To be called once every connection has closed. */
  close(): void {
    openFiles.delete(this);
  }
}
