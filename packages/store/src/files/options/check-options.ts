import * as z from 'zod/mini';
import { type Rule, StatbookError } from '@statbook/core';
import { accept, isObject, type Options, readOptions, show } from '@statbook/core/internal/validation';
import { optionName, withSameOptionNames } from './option-names.js';
import type { ExportOptions, ImportOptions, LoadOptions, Progress, SaveOptions } from './types.js';

export const TABLE_FORMATS = ['csv', 'tsv', 'xlsx', 'json', 'jsonl'] as const;
export const SAVE_FORMATS = ['json', 'xml'] as const;
export const RULES: readonly Rule[] = ['sum', 'max', 'min', 'last'];

const DELIMITER_NAMES = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|', space: ' ' }),
);

const workSchema = {
  signal: z.custom<AbortSignal>((value) => value instanceof AbortSignal, 'an AbortSignal'),
  onProgress: z.custom<(progress: Progress) => void>((value) => typeof value === 'function', 'a function'),
};

const isText = (value: unknown): boolean => typeof value === 'string';

function byColumn<Value>(isValue: (value: unknown) => boolean, values: string): z.ZodMiniType<Record<string, Value>> {
  return z.custom(
    (given) => isObject(given) && Object.values(given).every(isValue),
    `an object of ${values} by header`,
  );
}

const importSchema = {
  ...workSchema,
  id: accept.string,
  label: accept.string,
  idFromFilename: accept.boolean,
  activity: accept.string,
  keyPattern: accept.string,
  table: accept.string,
  sheet: accept.string,
  columns: accept.strings,
  namesFrom: accept.string,
  valuesFrom: accept.string,
  map: byColumn<string>(isText, 'paths'),
  skip: accept.strings,
  na: accept.strings,
  skipWhere: byColumn<string | string[]>((cells) => [cells].flat().every(isText), 'strings, or lists of strings,'),
  keepTotals: accept.boolean,
  rule: byColumn<Rule>((rule) => RULES.includes(rule as Rule), `rules (${RULES.join(', ')})`),
  at: accept.string,
  dateFormat: accept.string,
  encoding: accept.string,
  delimiter: accept.string,
  decimal: accept.oneOf(['.', ',']),
  mode: accept.oneOf(['submit', 'set']),
  infer: accept.boolean,
  dryRun: accept.boolean,
  skipBadRows: accept.boolean,
  again: accept.boolean,
  force: accept.boolean,
};

function checkOptions<S extends Record<string, z.ZodMiniType>>(schemas: S, given: unknown, noun: string): Options<S> {
  return withSameOptionNames(given, readOptions(schemas, given, noun));
}

function checkTogether(options: ImportOptions): void {
  const { id, idFromFilename, namesFrom, valuesFrom, columns, rule = {}, infer } = options;
  const name = (option: keyof ImportOptions): string => optionName(options, option);
  const refuse = (message: string): never => {
    throw new StatbookError('USAGE', message);
  };
  if (id !== undefined && idFromFilename === true) refuse(`Give ${name('id')} or ${name('idFromFilename')}, not both.`);
  if ((namesFrom === undefined) !== (valuesFrom === undefined) || (namesFrom !== undefined && namesFrom === valuesFrom))
    refuse(`A long table needs both ${name('namesFrom')} and ${name('valuesFrom')}, each with a column of its own.`);
  if (columns?.every((column) => column.trim() === '')) refuse(`${name('columns')} names no column.`);
  if (Object.keys(rule).length > 0 && infer !== true)
    refuse(`${name('rule')} is for the counters that ${name('infer')} makes. Others have their rule in the schema.`);
}

export function checkImportOptions(given: unknown): ImportOptions {
  const options = checkOptions(importSchema, given, 'import options');
  checkTogether(options);
  if (options.delimiter === undefined) return options;
  const delimiter = DELIMITER_NAMES.get(options.delimiter.toLowerCase()) ?? options.delimiter;
  if (/^[^"\r\n\ufeff]$/.test(delimiter)) return { ...options, delimiter };
  throw new StatbookError(
    'USAGE',
    `${optionName(options, 'delimiter')} takes one character other than a quote, or "tab", got ${show(delimiter)}.`,
  );
}

export function checkExportOptions(given: unknown): ExportOptions {
  return checkOptions(
    { ...workSchema, format: accept.oneOf(TABLE_FORMATS), where: accept.object },
    given,
    'export options',
  );
}

export function checkSaveOptions(given: unknown): SaveOptions {
  return checkOptions({ ...workSchema, format: accept.oneOf(SAVE_FORMATS) }, given, 'save options');
}

export function checkLoadOptions(given: unknown): LoadOptions {
  return checkOptions({ ...workSchema, replace: accept.boolean, dryRun: accept.boolean }, given, 'load options');
}
