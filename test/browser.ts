import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { brotliDecompressSync } from 'node:zlib';
import { type Browser, chromium } from 'playwright-core';

const BROWSER_NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const CACHE = fileURLToPath(new URL('../node_modules/.cache', import.meta.url));

function findOnPath(name: string): string | undefined {
  const folders = (process.env['PATH'] ?? '').split(delimiter);
  return folders.map((folder) => join(folder, name)).find((file) => existsSync(file));
}

/** Unpacks the Chromium that npm installed, with the libraries and fonts that a bare machine lacks. */
function unpackBundled(): string {
  const archives = join(dirname(createRequire(import.meta.url).resolve('@sparticuz/chromium')), '../../bin');
  const folder = join(CACHE, `chromium-${statSync(join(archives, 'chromium.br')).size}`);
  if (existsSync(folder)) return folder;

  // Several test processes may get here at once, so each unpacks apart and the first rename wins.
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  const inflate = (name: string): Buffer => brotliDecompressSync(readFileSync(join(archives, name)));
  writeFileSync(join(draft, 'chromium'), inflate('chromium.br'), { mode: 0o755 });
  for (const name of ['al2023.tar.br', 'fonts.tar.br', 'swiftshader.tar.br']) {
    execFileSync('tar', ['-xf', '-', '-C', draft], { input: inflate(name) });
  }
  const fonts = '<dir prefix="relative">fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  writeFileSync(join(draft, 'fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  try {
    renameSync(draft, folder);
  } catch (error) {
    rmSync(draft, { recursive: true });
    if (!existsSync(folder)) throw error;
  }
  return folder;
}

function launchBundled(): Promise<Browser> {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No browser is on the PATH. Name a Chrome or Chromium in STATBOOK_TEST_BROWSER.');
  }
  const folder = unpackBundled();
  return chromium.launch({
    executablePath: join(folder, 'chromium'),
    args: ['--no-zygote', '--disable-gpu'],
    env: { ...process.env, LD_LIBRARY_PATH: join(folder, 'lib'), FONTCONFIG_PATH: folder },
  });
}

/**
 * Starts a headless Chromium: the one named in `STATBOOK_TEST_BROWSER`, else one on the PATH, else the one from npm,
 * which `STATBOOK_TEST_BROWSER=bundled` also asks for.
 */
export async function launchBrowser(): Promise<Browser> {
  const named = process.env['STATBOOK_TEST_BROWSER'];
  if (named === 'bundled') return launchBundled();
  if (named) return chromium.launch({ executablePath: findOnPath(named) ?? named });
  const installed = BROWSER_NAMES.map(findOnPath).find((file) => file !== undefined);
  // Ubuntu puts a script on the PATH that only tells you to install a snap.
  return installed ? chromium.launch({ executablePath: installed }).catch(launchBundled) : launchBundled();
}
