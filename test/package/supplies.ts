import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { read, ROOT } from '../checkout.js';
import { Project } from './project.js';

/** The path of the tarball that `npm pack` makes of a folder of the checkout. */
export async function pack(source: string, folder: string) {
  await new Project(folder).run('npm', 'pack', '--prefix', join(ROOT, source), join(ROOT, source));
  return join(folder, String(readdirSync(folder).find((name) => name.endsWith('.tgz'))));
}

/** The path of a Node.js: the running one if it fits, or else one from the npm package `node`. */
export async function findNode(major: number, folder: string) {
  if (process.versions.node.startsWith(`${major}.`)) return process.execPath;
  const project = new Project(folder);
  await project.run('npm', 'pkg', 'set', '--json', 'allowScripts.node=true');
  await project.install(`node@${major}`);
  return project.inModules('node/bin/node');
}

/**
 * Offers the checkout's SQLite addon to the install script of better-sqlite3 12, in place of the one that it downloads,
 * or compiles for minutes where it cannot. The script takes it only for the same version, Node.js and platform.
 * Gives the environment that points to it.
 */
export function offerBuiltAddon(folder: string) {
  const driver = 'node_modules/better-sqlite3';
  const addon = 'build/Release/better_sqlite3.node';
  if (!existsSync(join(ROOT, driver, addon))) return {};

  const { version } = JSON.parse(read(`${driver}/package.json`));
  const name = `better-sqlite3-v${version}-node-v${process.versions.modules}-${process.platform}-${process.arch}`;
  mkdirSync(folder);
  execFileSync('tar', ['-czf', join(folder, `${name}.tar.gz`), addon], { cwd: join(ROOT, driver) });
  return { npm_config_better_sqlite3_local_prebuilds: folder };
}
