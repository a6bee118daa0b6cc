import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { open } from '@statbook/store';
import { sqlite } from '../../backends.js';
import { range, statsWith } from '../../helpers.js';

export const schema = statsWith({ xp: { ranked: true }, coins: {} });

/** The path of a closed book, in a folder of its own, in which each subject has 5 xp. */
export async function closedBook(subjects = 1) {
  const path = await sqlite.freshTarget();
  const book = await open(path, { schema });
  await book.apply(range(subjects).map((index) => ({ type: 'player', id: `p${index}`, add: { 'stats.xp': 5 } })));
  await book.close();
  return path;
}

export const beside = (path: string, name: string) => join(dirname(path), name);

/** Every file in a book's folder, to show that none was touched. Only for a book that this process does not have open. */
export const filesBeside = (path: string) =>
  Object.fromEntries(readdirSync(dirname(path)).map((name) => [name, readFileSync(beside(path, name), 'base64')]));
