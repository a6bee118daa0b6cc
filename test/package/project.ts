import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from '../checkout.js';

/** The environment, less what npm and vitest added, so that nothing of the checkout can stand in for an install. */
function userEnvironment(node: string): NodeJS.ProcessEnv {
  const added = /^(npm_(?!config_)|npm_config_local_prefix$|NODE_(ENV|PATH)$|VITEST|STATBOOK_|FORCE_COLOR$)/;
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => !folder.includes('node_modules'));
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !added.test(name))),
    PATH: [dirname(node), ...folders].join(delimiter),
  };
}

/** A user's project: a folder outside the checkout with the programs of `user/`, on a Node.js of its own. */
export class Project {
  readonly env: NodeJS.ProcessEnv;

  constructor(
    readonly folder: string,
    node = process.execPath,
    env: NodeJS.ProcessEnv = {},
  ) {
    this.env = { ...userEnvironment(node), ...env };
    mkdirSync(folder);
    writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
    cpSync(join(ROOT, 'test/package/user'), folder, { recursive: true });
  }

  /** Gives what a command prints. If it fails, so does this, with all that it printed. */
  async run(command: string, ...words: string[]) {
    const options = { cwd: this.folder, env: this.env, maxBuffer: 64 * 2 ** 20 };
    const { stdout } = await promisify(execFile)(command, words, options).catch((error) => {
      throw new Error(`${error.message}\n${error.stdout}`);
    });
    return stdout.trim();
  }

  async install(...packages: string[]) {
    await this.run('npm', 'install', '--no-audit', '--no-fund', ...packages);
    return this;
  }

  inModules(path: string) {
    return join(this.folder, 'node_modules', path);
  }

  /** The names of all the installed packages, at any depth. */
  installed() {
    const { packages } = JSON.parse(readFileSync(this.inModules('.package-lock.json'), 'utf8'));
    return Object.keys(packages).map((path) => path.replace(/.*node_modules\//, ''));
  }
}
