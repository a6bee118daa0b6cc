import {
  keepPreviousData,
  useMutation,
  type UseMutationResult,
  useQuery,
  type UseQueryResult,
} from '@tanstack/react-query';
import type { Filter, PeriodUnit, Result } from '@statbook/core';
import type { LooseUpdate } from '@statbook/core/internal/types';
import type { HistoryEntry, MergeOptions, NumberSummary, RankOptions, Standing, TimeSummary } from '@statbook/store';
import type {
  Bin,
  GroupTotals,
  RecentChange,
  SubjectDetail,
  SubjectRow,
  SubjectSearch,
  Total,
  TrendPoint,
} from '@statbook/store/internal';
import type { AboutResponse, MergePreview, PageBoardRow } from '../../../src/protocol/messages.js';
import { useCatalog } from '../model/book-context.js';
import { queueSlowRequest, request } from './client.js';
import { BOOK_INFO, PREVIEW, queryClient } from './live.js';
import { toQuery } from './route.js';

export type Answer<Data> = UseQueryResult<Data>;

interface QueryOptions<Data> {
  readonly select?: (data: Data) => Data;
  /** May read every subject. */
  readonly isSlow?: boolean;
  readonly enabled?: boolean;
  /** Shows the last answer until the new one comes, as while typing a search. */
  readonly keepsPrevious?: boolean;
}

function useAnswer<Data>(
  url: string,
  { isSlow = false, keepsPrevious = false, ...options }: QueryOptions<Data>,
): Answer<Data> {
  return useQuery<Data>({
    queryKey: [url],
    queryFn: ({ signal }) => (isSlow ? queueSlowRequest<Data>(url, signal) : request(url, { signal })),
    ...options,
    ...(keepsPrevious && { placeholderData: keepPreviousData }),
  });
}

const MIN_POINTS = 8;

/** A young book would otherwise be drawn as a long flat line. */
function sinceFirstValue(points: TrendPoint[]): TrendPoint[] {
  const first = points.findIndex(({ value }) => value !== 0 && value !== null);
  return points.slice(Math.max(0, Math.min(first - 1, points.length - MIN_POINTS)));
}

function useRecords<Data>(call: string, parameters: object, options: QueryOptions<Data>): Answer<Data> {
  return useAnswer(`api/v1/records/${encodeURIComponent(useCatalog().name)}/${call}${toQuery(parameters)}`, options);
}

function useReport<Data>(name: string, parameters: object, options: QueryOptions<Data>): Answer<Data> {
  return useAnswer(`_page/${name}${toQuery({ type: useCatalog().name, ...parameters })}`, options);
}

export const useBookInfo = (): Answer<AboutResponse> => useAnswer(BOOK_INFO, {});

export interface BoardQuery extends RankOptions {
  readonly path: string;
  readonly limit: number;
  readonly offset?: number;
  readonly with?: readonly string[];
  /** The subject to put in the middle. */
  readonly id?: string | undefined;
}

export function useBoard(query: BoardQuery, { keepsPrevious = false } = {}): Answer<PageBoardRow[]> {
  const isIndexed = useCatalog().describe(query.path).field.options.ranked === true;
  return useReport('board', query, { isSlow: !isIndexed, keepsPrevious });
}

export const useRank = (id: string, path: string, enabled: boolean): Answer<Standing | null> =>
  useRecords('rank', { id, path }, { isSlow: true, enabled });

export const useCount = (where?: Filter): Answer<number> => useRecords('count', { where }, { isSlow: !!where });

export const useSummary = (path: string, where?: Filter): Answer<NumberSummary | TimeSummary> =>
  useRecords('summary', { path, where }, { isSlow: true });

export const useTrend = (path: string, every: PeriodUnit | undefined, id?: string): Answer<TrendPoint[]> =>
  useReport(
    'trend',
    { path, every, id },
    { isSlow: id === undefined, enabled: every !== undefined, select: sinceFirstValue },
  );

export const useHistory = (
  query: { id: string; limit: number; path?: string },
  enabled = true,
): Answer<HistoryEntry[]> => useRecords('history', query, { enabled, keepsPrevious: true });

export const useHistogram = (path: string, where?: Filter): Answer<Bin[]> =>
  useReport('histogram', { path, where }, { isSlow: true });

export const useTotal = (path: string): Answer<Total | null> => useReport('total', { path }, { isSlow: true });

export const useTotals = (
  group: string,
  only: { period?: string | undefined; id?: string | undefined } = {},
  enabled = true,
): Answer<GroupTotals> => useReport('totals', { group, ...only }, { isSlow: only.id === undefined, enabled });

export const useSubjects = (search: SubjectSearch, enabled = true): Answer<SubjectRow[]> =>
  useReport('subjects', search, { enabled, keepsPrevious: true });

export const useSubject = (id: string): Answer<SubjectDetail> => useReport('subject', { id }, {});

export const useActivity = (): Answer<RecentChange[]> => useReport('activity', {}, { isSlow: true });

/** A dry run, which stays live as any answer does. Its refusal is data, or it would blink off at each new reading. */
export function useMergePreview(ids: MergeOptions, enabled: boolean): Answer<MergePreview | Error> {
  const url = `_page/merge-preview${toQuery({ type: useCatalog().name, ...ids })}`;
  return useQuery({
    queryKey: [url],
    queryFn: ({ signal }) => request<MergePreview>(url, { method: 'POST', signal }).catch((error: Error) => error),
    enabled,
    // An old preview must never stand in for a new one.
    gcTime: 0,
  });
}

/** A write of the page. Once it is settled, everything on screen is read again. */
export function useWrite<Input, Outcome>(
  describe: (input: Input) => readonly [name: string, parameters: object, body: BodyInit | null],
): UseMutationResult<Outcome, Error, Input> {
  const type = useCatalog().name;
  return useMutation({
    mutationFn(input: Input) {
      const [name, parameters, body] = describe(input);
      return request<Outcome>(`_page/${name}${toQuery({ type, ...parameters })}`, { method: 'POST', body });
    },
    onSettled: () => void queryClient.invalidateQueries({ predicate: ({ queryKey }) => queryKey[0] !== PREVIEW }),
  });
}

export const useUpdate = (id: string): UseMutationResult<Result, Error, LooseUpdate> =>
  useWrite((update: LooseUpdate) => ['update', { id }, JSON.stringify(update)]);

interface PreviewedMerge {
  readonly into: string;
  readonly isRename: boolean;
}

export const useMerge = (from: string): UseMutationResult<Result, Error, PreviewedMerge> =>
  useWrite(({ into, isRename }: PreviewedMerge) => [
    'merge',
    { from, into, expect: isRename ? 'rename' : 'merge' },
    null,
  ]);
