// Writes the reference in docs/cli.md from the help of the built command.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { PAGE, withReference } from './reference.js';

const BIN = fileURLToPath(new URL('../../../dist/cli/statbook.js', import.meta.url));
const help = (words: string[]): string => execFileSync(process.execPath, [BIN, 'help', ...words], { encoding: 'utf8' });

writeFileSync(PAGE, await withReference(readFileSync(PAGE, 'utf8'), help));
