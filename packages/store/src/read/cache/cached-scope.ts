import type { QueryScope } from '../sql/scope.js';
import type { CacheSet } from './cache-set.js';
import type { CountCache } from './count-cache.js';
import type { RankCache } from './rank-cache.js';

/** A scope with the caches that the queries of one book share. */
export interface CachedScope extends QueryScope {
  readonly ranks: CacheSet<RankCache>;
  readonly counts: CacheSet<CountCache>;
}
