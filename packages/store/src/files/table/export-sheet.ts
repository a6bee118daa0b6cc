/** A subject's all-time values by path, each as JSON would write it. */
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
  readonly rows: AsyncIterable<readonly ExportRow[]>;
}
