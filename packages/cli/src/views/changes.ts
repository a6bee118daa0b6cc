import type { Change } from '@statbook/core';
import type { RecordType } from '@statbook/core/internal/model';
import type { Screen } from '../output/screen.js';
import { table } from '../output/table.js';
import { shownAt } from '../output/time-value.js';

export function changesView(screen: Screen, recordType: RecordType, changes: readonly Change[]): string[] {
  return table(
    screen,
    ['path', 'before', 'after'],
    changes.map(({ path, before, after }) => [
      path,
      ...[before, after].map((value) => shownAt(screen, recordType, path, value)),
    ]),
  );
}
