import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Rolldown } from 'tsdown';

const ROOT = fileURLToPath(new URL('../../../..', import.meta.url));
// Inside the repository, so that a program finds the drivers.
const FOLDER = join(ROOT, 'node_modules/.cache/statbook-programs');

async function build(entry: string) {
  const bundler = await Rolldown.rolldown({
    input: entry,
    platform: 'node',
    tsconfig: join(ROOT, 'tsconfig.base.json'),
    transform: { target: 'node20' },
    external: ['better-sqlite3', 'pg'],
  });
  const [{ code }] = (await bundler.generate({ format: 'esm', codeSplitting: false })).output;
  await bundler.close();
  const path = join(FOLDER, `${createHash('sha256').update(code).digest('hex').slice(0, 16)}.mjs`);
  if (existsSync(path)) return path;
  const temporary = `${path}.${crypto.randomUUID()}`;
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(temporary, code);
  renameSync(temporary, path);
  return path;
}

const built = new Map<string, Promise<string>>();

/** A TypeScript program and today's source of the packages as one file, which starts quickly and is never out of date. */
export function bundled(entry: URL): Promise<string> {
  const path = built.get(entry.href) ?? build(fileURLToPath(entry));
  built.set(entry.href, path);
  return path;
}
