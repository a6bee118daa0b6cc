import type { Calendar } from '@statbook/core/internal/model';

/** A subject's all-time values by path, each as JSON would write it. A time is ISO 8601 text, in quotes. */
export interface ExportRow {
  readonly id: string;
  readonly label: string | undefined;
  readonly values: readonly (readonly [path: string, text: string])[];
}

/** What every format writes. */
export interface ExportSheet {
  readonly name: string;
  /** The paths that get a column. JSON adds to each row the paths of open groups that it has. */
  readonly paths: readonly string[];
  /** Those of them that hold times. */
  readonly timePaths: ReadonlySet<string>;
  readonly calendar: Calendar;
  readonly rows: AsyncIterable<readonly ExportRow[]>;
}

/** A value as the formats other than JSON write it. */
export const unquoted = (text: string): string => (text.startsWith('"') ? text.slice(1, -1) : text);
