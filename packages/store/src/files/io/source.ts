import { createReadStream } from 'node:fs';
import { readdir, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { addAbortSignal, Readable } from 'node:stream';
import { StatbookError } from '@statbook/core';
import { compareText, isObject, listNames, show } from '@statbook/core/internal/validation';
import { isFileOfOpenBook } from '../../db/sqlite/book-file.js';
import type { FileSource } from '../options/types.js';
import { badFile } from './faults.js';
import { parseName, SourceFile } from './source-file.js';
import { toStatbookError } from './system-error.js';
import type { TempDir } from './temp-dir.js';
import { unpack } from './unpack.js';

const DATA_EXTENSIONS = ['.csv', '.tsv', '.xlsx', '.json', '.jsonl', '.ndjson'];
const MAX_DIGITS = 20;

type Note = (text: string) => void;
type Content = Exclude<FileSource, string>['content'];

async function copyToDisk(name: string, content: Content, tempDir: TempDir, signal?: AbortSignal): Promise<SourceFile> {
  const path = await tempDir.newPath();
  // A stream that has gone quiet would otherwise never see the signal.
  if (signal !== undefined && content instanceof Readable) addAbortSignal(signal, content);
  await writeFile(path, content, { signal }).catch((error: unknown) => {
    signal?.throwIfAborted();
    throw toStatbookError(error, 'write', `a temporary copy of ${name}`);
  });
  return new SourceFile(name, path, (await stat(path)).size, signal);
}

function isContent(content: unknown): content is Content {
  return content instanceof Uint8Array || Symbol.asyncIterator in Object(content);
}

/** So that `week10` comes after `week9`, which matters where the last row wins. */
function compareNames(a: string, b: string): number {
  const padded = (name: string): string => name.replace(/\d+/g, (digits) => digits.padStart(MAX_DIGITS, '0'));
  return compareText(padded(a), padded(b)) || compareText(a, b);
}

/** Beside plain files, packed ones are as likely to be backups of them as more data. */
async function listFolder(folder: string, note: Note | undefined): Promise<string[]> {
  const entries = (await readdir(folder, { withFileTypes: true }))
    // Hidden files, and the lock files that Excel keeps beside an open workbook.
    .filter(({ name }) => !/^(\.|~\$)/.test(name))
    .sort((a, b) => compareNames(a.name, b.name));
  const data = entries.filter(
    (entry) => !entry.isDirectory() && DATA_EXTENSIONS.includes(parseName(entry.name).ext.toLowerCase()),
  );
  if (data.length === 0) throw badFile(folder, `the folder holds no ${DATA_EXTENSIONS.join(', ')} file.`);
  const plain = data.filter(({ name }) => !/\.gz$/i.test(name));
  const taken = new Set(plain.length > 0 ? plain : data);
  const others = entries.filter((entry) => !taken.has(entry)).map(({ name }) => name);
  if (others.length > 0) note?.(`Left out ${listNames(others)} in ${folder}. Name each file to read them all.`);
  return [...taken].map(({ name }) => join(folder, name));
}

function fileAt(path: string, size: number, signal: AbortSignal | undefined): SourceFile {
  if (isFileOfOpenBook(path)) {
    const message = `Cannot read ${show(path)}: it is a book that is open, not a data file. To copy from a book, use "save" or "export".`;
    throw new StatbookError('USAGE', message);
  }
  return new SourceFile(path, path, size, signal);
}

async function listFiles(
  source: FileSource,
  tempDir: TempDir,
  signal?: AbortSignal,
  note?: Note,
): Promise<SourceFile[]> {
  if (isObject(source) && typeof source.name === 'string' && isContent(source.content))
    return [await copyToDisk(source.name, source.content, tempDir, signal)];
  if (typeof source !== 'string' || source === '' || source.includes('\0'))
    throw new StatbookError('BAD_VALUE', `A file is a path or { name, content }, got ${show(source)}.`);
  try {
    const stats = await stat(source);
    if (stats.isFile()) return [fileAt(source, stats.size, signal)];
    if (!stats.isDirectory()) return [await copyToDisk(source, createReadStream(source), tempDir, signal)];
    const files: SourceFile[] = [];
    for (const path of await listFolder(source, note)) files.push(fileAt(path, (await stat(path)).size, signal));
    return files;
  } catch (error) {
    throw toStatbookError(error, 'read', source);
  }
}

/** The files that a source stands for: itself, or the data files of a folder. A stream or pipe is first copied to disk. */
export async function openSource(
  source: FileSource,
  tempDir: TempDir,
  signal?: AbortSignal,
  note?: Note,
): Promise<SourceFile[]> {
  const files: SourceFile[] = [];
  for (const file of await listFiles(source, tempDir, signal, note)) files.push(await unpack(file, tempDir));
  return files;
}
