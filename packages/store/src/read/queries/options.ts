import * as z from 'zod/mini';
import { StatbookError } from '@statbook/core';
import { checkLimit, LIMITS, show } from '@statbook/core/internal/validation';

const WHOLE = 'a whole number from 0';

export const limitSchema = z.number(WHOLE).check(z.refine(Number.isInteger, WHOLE), z.gte(0, WHOLE));

export function pageSize(limit: number): number {
  checkLimit(limit, LIMITS.rowsPerPage, 'rows in a page');
  return limit;
}

export function writeCursor(place: readonly (string | number)[]): string {
  return Buffer.from(JSON.stringify(place)).toString('base64url');
}

export function readCursor<Place>(schema: z.ZodMiniType<Place>, cursor: string): Place {
  try {
    return schema.parse(JSON.parse(Buffer.from(cursor, 'base64url').toString()));
  } catch {
    throw new StatbookError(
      'BAD_VALUE',
      `"after" takes the cursor of a row from the page before, got ${show(cursor)}.`,
      { actual: cursor },
    );
  }
}
