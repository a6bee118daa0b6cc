// Lets `npm start`, `npm test` and `npm pack` work alone in a fresh clone, and after a pull that changed the dependencies.
import { execSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const packagesIn = (lockFile) => (existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {});

function matchesLockFile() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json'))
    .filter(([path, { optional, devOptional }]) => path !== '' && (path in installed || !(optional || devOptional)))
    .every(([path, { version }]) => path in installed && installed[path].version === version);
}

// It is missing after `--ignore-scripts`, and does not load after a change of Node.js.
const hasSqliteAddon = () => spawnSync(process.execPath, ['-e', "require('better-sqlite3')(':memory:')"]).status === 0;

if (!matchesLockFile() || !hasSqliteAddon()) execSync('npm ci --include=dev --no-dry-run', { stdio: 'inherit' });
