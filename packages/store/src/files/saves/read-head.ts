import { StatbookError } from '@statbook/core';
import { compileSchema, type MemberRename, type Model } from '@statbook/core/internal/model';
import { accept, nameFault, show } from '@statbook/core/internal/validation';
import { keyOfField, readRetired, type Retired } from '../../catalog/retired.js';
import { badFile } from '../io/faults.js';
import type { SourceFile } from '../io/source-file.js';
import { type EncodingWarning, openText, readStart, readText, type TextFile } from '../text/encoding.js';
import { type Json, toPlain } from '../text/json-value.js';
import { SAVE_VERSIONS, type SavePart } from './save-file.js';

/** A save file whose format, version and schema are sound. */
export interface OpenSave {
  /** It has no renames, so that a value which is still under a former name stays there. */
  readonly model: Model;
  readonly renamed: readonly MemberRename[];
  readonly retired: readonly Retired[];
  /** Reads from the start. */
  parts(): AsyncIterable<SavePart[]>;
}

export const HEAD_KEYS = ['format', 'version', 'schema', 'retired', 'renamed'];
const NEEDED_KEYS = ['format', 'version', 'schema', 'subjects'];
const NOT_A_SAVE = 'it is not a Statbook save. To read a table, use "import".';

async function chooseReader(source: SourceFile): Promise<OpenSave['parts']> {
  const file = await openText(source);
  const start = (await readStart(file, 1)).trimStart();
  if (start === '') throw badFile(source.name, 'it is empty.');
  if (!/^[<{/`]/.test(start)) throw badFile(source.name, NOT_A_SAVE);
  const { warning } = file;
  if (warning !== undefined) await refuseMisread(file, warning);
  const read = start.startsWith('<')
    ? (await import('./xml-save.js')).readXmlSave
    : (await import('./json-save.js')).readJsonSave;
  return () => read(file);
}

async function refuseMisread(file: TextFile, { pattern, reason }: EncodingWarning): Promise<void> {
  for await (const text of readText(file))
    if (pattern.test(text)) throw badFile(file.source.name, `it ${reason}. Save it as UTF-8.`);
}

function checkVersion(name: string, given: Json | undefined): void {
  const version = toPlain(given ?? null);
  if (SAVE_VERSIONS.some((known) => known === version)) return;
  const newest = Math.max(...SAVE_VERSIONS);
  if (typeof version !== 'number' || version < newest)
    throw badFile(name, `its version should be ${SAVE_VERSIONS.join(' or ')}, got ${show(version)}.`);
  const message = `${name} has format ${version}, but this release reads up to ${newest}. Upgrade Statbook.`;
  throw new StatbookError('NEWER_FORMAT', message, { limit: newest, actual: version });
}

/** A tool may have sorted the keys, so this reads as far as it must. */
async function findHead(name: string, parts: AsyncIterable<SavePart[]>): Promise<Map<string, Json | undefined>> {
  const head = new Map<string, Json | undefined>();
  for await (const batch of parts) {
    for (const { key, value } of batch) if (HEAD_KEYS.includes(key) || key === 'subjects') head.set(key, value);
    if (head.get('format') === 'statbook' && head.has('version')) checkVersion(name, head.get('version'));
    if (NEEDED_KEYS.every((key) => head.has(key))) break;
  }
  if (head.get('format') !== 'statbook') throw badFile(name, NOT_A_SAVE);
  const missing = NEEDED_KEYS.find((key) => !head.has(key));
  if (missing !== undefined) throw badFile(name, `it has no ${show(missing)}.`);
  return head;
}

function readRenamed(input: unknown, { types }: Model): MemberRename[] {
  const isRename = (entry: unknown): entry is MemberRename => {
    const [type = '', name = '', ...names] = accept.strings.safeParse(entry).data ?? [];
    const group = types.get(type)?.groups.declared.get(name);
    const areNames = names.every((member) => nameFault(member, group?.kind === 'flags' ? '@' : '') === undefined);
    return group !== undefined && group.members === undefined && names.length === 2 && areNames;
  };
  if (Array.isArray(input) && input.every(isRename)) {
    const formers = new Set(input.map(([type, group, former]) => keyOfField(type, group, former)));
    const isChained = input.some(([type, group, , present]) => formers.has(keyOfField(type, group, present)));
    if (formers.size === input.length && !isChained) return input;
  }
  const wanted = '[type, open group, former name, present name], with each former name only once';
  throw new StatbookError('BAD_SCHEMA', `"renamed" takes a list of ${wanted}.`);
}

export async function openSave(source: SourceFile): Promise<OpenSave> {
  const parts = await chooseReader(source);
  const head = await findHead(source.name, parts());
  try {
    const refusal = (fault: string): Error => new StatbookError('BAD_SCHEMA', `${fault}.`);
    const model = compileSchema(toPlain(head.get('schema') ?? null, { refusal }));
    const listAt = (key: string): unknown => toPlain(head.get(key) ?? [], { refusal });
    const [retired, renamed] = [readRetired(listAt('retired'), model), readRenamed(listAt('renamed'), model)];
    return { model, retired, renamed, parts };
  } catch (error) {
    if (!(error instanceof StatbookError) || error.code === 'LIMIT') throw error;
    throw badFile(source.name, `its schema cannot be used. ${error.message}`, error);
  }
}
