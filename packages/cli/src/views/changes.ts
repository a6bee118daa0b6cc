import type { Change } from '@statbook/core';
import type { Screen } from '../output/screen.js';
import { table } from '../output/table.js';

export function changesView(screen: Screen, changes: readonly Change[]): string[] {
  return table(
    screen,
    ['path', 'before', 'after'],
    changes.map(({ path, before, after }) => [path, before, after]),
  );
}
