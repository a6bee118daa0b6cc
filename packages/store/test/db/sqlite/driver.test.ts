import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { freshFolder, postgres, sqlite } from '../../backends.js';
import { refusalOf } from '../../helpers.js';
import { startUser } from '../../processes/start-user.js';
import { schema } from './books.js';

const installed = (name: string) => fileURLToPath(new URL(`../../../../../node_modules/${name}`, import.meta.url));

function folderWith(...packages: string[]) {
  const folder = freshFolder();
  mkdirSync(join(folder, 'node_modules'));
  for (const name of packages.filter((wanted) => existsSync(installed(wanted))))
    symlinkSync(installed(name), join(folder, 'node_modules', name), 'junction');
  return folder;
}

describe('the SQLite driver', () => {
  test('is not loaded until a SQLite book is opened', async () => {
    const user = await startUser();
    await user.call('open', await postgres.freshTarget(), { schema });
    expect([await user.call('players', 'add', 'p1', 'stats.xp', 1), await user.call('loadedAddons')]).toEqual([1, []]);
    await user.call('book', 'close');
    await user.call('open', ':memory:', { schema });
    expect(await user.call('loadedAddons')).toHaveLength(1);
  });

  test.each(['package', 'binary'])('gives a short error with the remedy when its %s is missing', async (missing) => {
    const folder = folderWith('pg', 'bindings');
    const filter = (path: string) => !['build', 'prebuilds', 'deps', 'src'].includes(basename(path));
    if (missing === 'binary')
      cpSync(installed('better-sqlite3'), join(folder, 'node_modules/better-sqlite3'), {
        recursive: true,
        dereference: true,
        filter,
      });
    const [user, path] = [await startUser({ folder, env: { NODE_PATH: '' } }), await sqlite.freshTarget()];
    const { code, message } = await refusalOf(user.call('open', path, { schema }));
    expect([code, message, existsSync(path)]).toEqual([
      'STORAGE',
      expect.stringMatching(/^.{0,99}npm rebuild better-sqlite3.{0,99}$/),
      false,
    ]);
  });

  test('is not loaded if its version would crash this Node', async () => {
    const folder = folderWith('pg');
    const driver = join(folder, 'node_modules/better-sqlite3');
    mkdirSync(join(driver, 'lib'), { recursive: true });
    writeFileSync(join(driver, 'package.json'), JSON.stringify({ version: '13.2.0', main: 'lib/index.js' }));
    writeFileSync(join(driver, 'lib/index.js'), 'process.kill(process.pid, "SIGSEGV")');
    const asNode20 = `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '20.19.0' })`;
    const user = await startUser({ folder, nodeFlags: ['--import', asNode20] });
    expect(await refusalOf(user.call('open', ':memory:', { schema }))).toMatchObject({
      code: 'STORAGE',
      message: expect.stringMatching(/13\.2\.0 needs Node\.js 22.*\^12/),
    });
  });

  test('has a SQLite in which writing beside a checkpoint cannot lose a commit', async () => {
    const [{ version }] = await sqlite.sql(':memory:', 'select sqlite_version() as version');
    expect(String(version).localeCompare('3.51.3', 'en', { numeric: true })).toBeGreaterThanOrEqual(0);
  });
});
