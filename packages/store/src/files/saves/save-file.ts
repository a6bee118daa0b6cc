import type { Schema } from '@statbook/core';
import type { MemberRename } from '@statbook/core/internal/model';
import type { Retired } from '../../catalog/retired.js';
import type { Json } from '../text/json-value.js';

/** Those that this release reads. A save has the oldest that can hold it. */
export const SAVE_VERSIONS: readonly number[] = [1, 2];

export interface SavedValue {
  readonly path: string;
  /** As JSON would write it. */
  readonly text: string;
  /** When it became this value, in microseconds, which orders ties. */
  readonly reached: number;
}

export interface SavedSubject {
  readonly type: string;
  readonly id: string;
  readonly label: string | null;
  readonly values: readonly SavedValue[];
  /** Roll-ups, ratios, levels and best streaks, for their place among ties. Loading works them out again, so an edit need not touch them. */
  readonly derived: readonly SavedValue[];
}

/** What both formats write. */
export interface SaveFile {
  readonly version: number;
  readonly schema: Schema;
  readonly retired: readonly Retired[];
  readonly renamed: readonly MemberRename[];
  readonly subjects: AsyncIterable<readonly SavedSubject[]>;
}

/** What both formats are read as: the members of the JSON form, with each item of "subjects" by itself. */
export interface SavePart {
  readonly key: string;
  /** Undefined for the start of "subjects", which may have no items. */
  readonly value: Json | undefined;
  readonly line: number;
}
