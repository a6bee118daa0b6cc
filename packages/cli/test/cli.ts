import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough, Readable } from 'node:stream';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { run } from '../src/run.js';

export const BIN = fileURLToPath(new URL('../../../dist/cli/statbook.js', import.meta.url));

export interface Setting {
  input?: string | Buffer | Buffer[];
  env?: Record<string, string>;
  /** Makes the output a terminal of this width. */
  columns?: number;
  /** What the user says when asked. */
  answer?: string | (() => Promise<string>);
}

/** A line is split at its spaces; pass a list for words that hold some. */
type Line = string | string[];
const wordsOf = (line: Line) => (typeof line === 'string' ? line.split(' ').filter(Boolean) : line);

function capture(columns?: number) {
  const stream = Object.assign(new PassThrough(), columns === undefined ? {} : { isTTY: true, columns });
  const chunks: Buffer[] = [];
  stream.on('data', (chunk) => chunks.push(chunk));
  return { stream, text: () => Buffer.concat(chunks).toString() };
}

/** A folder and a book of the test's own, and the command line over them: in this process, or built, with `spawn`. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'statbook-cli-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const db = join(folder, 'book.db');

  function file(name: string, content?: string | Buffer) {
    if (content !== undefined) writeFileSync(join(folder, name), content);
    return join(folder, name);
  }

  async function cli(line: Line, { input = '', env, columns, answer }: Setting = {}) {
    const [stdout, stderr] = [capture(columns), capture()];
    const status = await run(wordsOf(line), {
      stdin: Readable.from(Array.isArray(input) ? input : [Buffer.from(input)]),
      stdout: stdout.stream,
      stderr: stderr.stream,
      env: { STATBOOK_DB: db, NO_COLOR: '1', ...env },
      ask: async () => (typeof answer === 'function' ? answer() : answer),
      interrupted: () => new Promise(() => undefined),
    });
    await new Promise(setImmediate);
    return { status, stdout: stdout.text(), stderr: stderr.text() };
  }

  /** What a command that must succeed prints. */
  async function text(line: Line, setting?: Setting) {
    const { status, stdout, stderr } = await cli(line, setting);
    expect(status, stderr).toBe(0);
    return stdout;
  }

  const json = async (line: Line, setting?: Setting) => JSON.parse(await text(['--json', ...wordsOf(line)], setting));

  /** The error of a command that must fail. */
  async function error(line: Line, setting?: Setting) {
    const { status, stderr } = await cli(['--json', ...wordsOf(line)], setting);
    expect(status).not.toBe(0);
    const { error } = JSON.parse(stderr.trimEnd().split('\n').at(-1) ?? '');
    expect(status).toBe(error.code === 'USAGE' ? 2 : 1);
    return error;
  }

  const processOptions = { cwd: folder, env: { ...process.env, STATBOOK_DB: db } };
  const spawn = (line: Line, input?: string | Buffer) =>
    spawnSync(process.execPath, [BIN, ...wordsOf(line)], { ...processOptions, input, encoding: 'utf8' });
  const init = (schema: object) => json(['init', file('schema.json', JSON.stringify(schema))]);

  return { folder, db, file, cli, text, json, error, init, spawn, processOptions };
}
