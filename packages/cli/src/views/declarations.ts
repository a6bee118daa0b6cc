import type { Schema } from '@statbook/core';
import { isObject } from '@statbook/core/internal/validation';
import { safeJson } from '../output/safe-text.js';

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

const HEADER = `// Made by "statbook schema types". Make it again when the schema changes.
//
//   const book = await open<BookSchema>('statbook.db');
`;

/** JSON data as the type that `as const` would give it. */
function literalType(value: unknown, indent: string): string {
  if (Array.isArray(value)) return `readonly [${value.map((item) => literalType(item, indent)).join(', ')}]`;
  if (!isObject(value)) return safeJson(value);
  const members = Object.entries(value).map(
    ([name, member]) =>
      `${indent}  readonly ${IDENTIFIER.test(name) ? name : safeJson(name)}: ${literalType(member, `${indent}  `)};\n`,
  );
  return members.length === 0 ? '{}' : `{\n${members.join('')}${indent}}`;
}

/** A `.d.ts` file that types a book as declaring its schema in code would. */
export function declarationsOf(schema: Schema): string {
  return `${HEADER}\nexport type BookSchema = ${literalType(schema, '')};`;
}
