import type { RecordType } from '@statbook/core/internal/model';
import type { RankOptions } from '@statbook/store';
import { choice, type Given, repeated } from '../session/command.js';
import { FILTERS, readFilter } from './filter.js';

export const RANKING = {
  ties: choice('--ties <rule>', 'number ties 1 2 2 4 (default), 1 2 2 3 or 1 2 3 4', ['shared', 'dense', 'first']),
  order: choice('--order <order>', 'override the order that follows from the rule', ['asc', 'desc']),
  among: repeated('--among <id>', 'rank only these subjects (repeats)', { completes: 'id' }),
  ...FILTERS,
};

export function readRanking(recordType: RecordType, given: Given<typeof RANKING>): RankOptions {
  const { ties, order, among } = given;
  return { ties, order, among: among.length > 0 ? among : undefined, where: readFilter(recordType, given) };
}
