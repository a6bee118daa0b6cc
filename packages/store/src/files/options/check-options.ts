import * as z from 'zod/mini';
import { StatbookError } from '@statbook/core';
import { accept, type Options, readOptions, show } from '@statbook/core/internal/validation';
import { optionName, withSameOptionNames } from './option-names.js';
import type { ExportOptions, ImportOptions, LoadOptions, Progress, SaveOptions } from './types.js';

export const TABLE_FORMATS = ['csv', 'tsv', 'xlsx', 'json', 'jsonl'] as const;
export const SAVE_FORMATS = ['json', 'xml'] as const;

const DELIMITER_NAMES = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|', space: ' ' }),
);

const workSchema = {
  signal: z.custom<AbortSignal>((value) => value instanceof AbortSignal, 'an AbortSignal'),
  onProgress: z.custom<(progress: Progress) => void>((value) => typeof value === 'function', 'a function'),
};

const importSchema = {
  ...workSchema,
  id: accept.string,
  label: accept.string,
  idFromFilename: accept.boolean,
  activity: accept.string,
  keyPattern: accept.string,
  table: accept.string,
  sheet: accept.string,
  map: z.custom<Record<string, string>>(
    (value) =>
      accept.object.safeParse(value).success &&
      Object.values(value as object).every((path) => typeof path === 'string'),
    'an object of paths by header',
  ),
  skip: accept.strings,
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

export function checkImportOptions(given: unknown): ImportOptions {
  const options = checkOptions(importSchema, given, 'import options');
  if (options.id !== undefined && options.idFromFilename === true)
    throw new StatbookError(
      'USAGE',
      `Give ${optionName(options, 'id')} or ${optionName(options, 'idFromFilename')}, not both.`,
    );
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
