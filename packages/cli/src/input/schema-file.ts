import { extname, resolve } from 'node:path';
import { type Schema, StatbookError } from '@statbook/core';
import { compileSchema } from '@statbook/core/internal/model';
import { isObject, messageOf, readNumber } from '@statbook/core/internal/validation';
import { parseJsonDocument } from '@statbook/store/json';
import { required } from '../session/command.js';
import type { Session } from '../session/session.js';
import { nameOfInput, readLines } from './lines.js';

export const SCHEMA_FILE = required(
  '<file>',
  'JSON (- for standard input), or a .ts or .js module that exports the schema as default or as "schema"',
);

async function runModule(source: string, file: string): Promise<unknown> {
  const [{ createJiti }, core, store] = await Promise.all([
    import('jiti'),
    import('@statbook/core'),
    import('@statbook/store'),
  ]);
  const filename = resolve(file);
  // The module gets this copy of the library, so it loads under npx, where none is installed beside it.
  const virtualModules = { statbook: { ...core, ...store }, 'statbook/core': core };
  const jiti = createJiti(filename, { virtualModules, fsCache: false, moduleCache: false, interopDefault: false });
  try {
    return await jiti.evalModule(source, { filename, async: true, forceTranspile: true });
  } catch (cause) {
    if (cause instanceof StatbookError) throw cause;
    throw new StatbookError('BAD_FILE', `Cannot load ${file}: ${messageOf(cause)}`, { cause });
  }
}

function exportedSchema(exported: unknown, file: string): unknown {
  const candidates = isObject(exported) ? [exported['schema'], exported['default'], exported] : [];
  const schema = candidates.find((candidate) => isObject(candidate) && 'records' in candidate);
  if (schema !== undefined) return schema;
  throw new StatbookError(
    'BAD_SCHEMA',
    `${file} exports no schema. Add "export default defineSchema({ records: … })".`,
  );
}

/** Reads and checks a schema file. A module is run, as importing it would. */
export async function loadSchema(file: string, session: Session): Promise<Schema> {
  const lines: string[] = [];
  for await (const line of readLines(file, session)) lines.push(line);
  const source = lines.join('\n');
  if (source.trim() === '')
    throw new StatbookError('BAD_FILE', `There is no schema in ${nameOfInput(file)}: it is empty.`);
  const definition = /^\.[cm]?[jt]s$/i.test(extname(file))
    ? exportedSchema(await runModule(source, file), file)
    : parseJsonDocument(source, {
        dialect: 'commented',
        readNumber: (text, place) => readNumber(text, place.join('.')),
        refusal(fault, place) {
          const at = place === undefined ? '' : `, line ${place.line}, column ${place.column}`;
          return new StatbookError('BAD_FILE', `${nameOfInput(file)}${at}: ${fault}.`);
        },
      });
  return compileSchema(definition).schema;
}
