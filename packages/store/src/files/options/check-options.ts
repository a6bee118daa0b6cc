import * as z from 'zod/mini';
import { StatbookError } from '@statbook/core';
import {
  choiceShape,
  flagShape,
  listShape,
  type Options,
  readOptions,
  show,
  tableShape,
  textShape,
} from '@statbook/core/internal/validation';
import { namedLike, optionName } from './option-names.js';
import type { ExportOptions, ImportOptions, LoadOptions, Progress, SaveOptions } from './types.js';

export const TABLE_FORMATS = ['csv', 'tsv', 'xlsx', 'json', 'jsonl'] as const;
export const SAVE_FORMATS = ['json', 'xml'] as const;

const DELIMITER_NAMES = new Map(
  Object.entries({ tab: '\t', '\\t': '\t', comma: ',', semicolon: ';', pipe: '|', space: ' ' }),
);

const workShape = {
  signal: z.custom<AbortSignal>((value) => value instanceof AbortSignal, 'an AbortSignal'),
  onProgress: z.custom<(progress: Progress) => void>((value) => typeof value === 'function', 'a function'),
};

const importShape = {
  ...workShape,
  id: textShape,
  label: textShape,
  idFromFilename: flagShape,
  activity: textShape,
  keyPattern: textShape,
  table: textShape,
  sheet: textShape,
  map: z.custom<Record<string, string>>(
    (value) =>
      tableShape.safeParse(value).success && Object.values(value as object).every((path) => typeof path === 'string'),
    'an object of paths by header',
  ),
  skip: listShape,
  at: textShape,
  dateFormat: textShape,
  encoding: textShape,
  delimiter: textShape,
  decimal: choiceShape(['.', ',']),
  mode: choiceShape(['submit', 'set']),
  infer: flagShape,
  dryRun: flagShape,
  skipBadRows: flagShape,
  again: flagShape,
  force: flagShape,
};

function checkOptions<S extends Record<string, z.ZodMiniType>>(shape: S, given: unknown, noun: string): Options<S> {
  return namedLike(given, readOptions(shape, given, noun));
}

export function checkImportOptions(given: unknown): ImportOptions {
  const options = checkOptions(importShape, given, 'import options');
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
  return checkOptions({ ...workShape, format: choiceShape(TABLE_FORMATS), where: tableShape }, given, 'export options');
}

export function checkSaveOptions(given: unknown): SaveOptions {
  return checkOptions({ ...workShape, format: choiceShape(SAVE_FORMATS) }, given, 'save options');
}

export function checkLoadOptions(given: unknown): LoadOptions {
  return checkOptions({ ...workShape, replace: flagShape, dryRun: flagShape }, given, 'load options');
}
