import type { Hono } from 'hono';
import type { Update } from '@statbook/core';
import type { Book } from '@statbook/store';
import {
  declaredSchemaOf,
  groupTotals,
  histogram,
  infoOf,
  pathTotal,
  recentActivity,
  report,
  searchSubjects,
  subjectDetail,
  trend,
  withSource,
} from '@statbook/store/internal';
import {
  after,
  choice,
  columns,
  id,
  json,
  limit,
  offset,
  path,
  ranking,
  span,
  text,
  where,
} from '../api/parameters.js';
import { readJson } from '../http/body.js';
import { streamEvents } from '../http/event-stream.js';
import type { AboutResponse, LiveUpdate } from '../protocol/messages.js';
import { readBoard } from './board.js';
import { fileRoutes } from './file-routes.js';
import { asForm, jsonRoute } from './json-route.js';
import { sendLiveUpdates } from './live-updates.js';
import { mergeAsPreviewed, previewMerge } from './merge.js';

const BINS = 30;
const MISSED: LiveUpdate = { changed: 'everything', activity: [] };

const search = { search: text.optional(), where, after, limit, paths: json<string[]>('paths').optional() };
const board = { ...ranking, id: id.optional(), limit, offset, with: columns };
const pair = { from: id, into: id };
const totals = { group: text, period: text.optional(), id: id.optional() };

async function describeBook(book: Book, readOnly: boolean): Promise<AboutResponse> {
  const info = infoOf(book);
  // A program sees only the names that it declared, and so does the page that it serves.
  const schema = declaredSchemaOf(book) ?? (await book.schema());
  return { name: info.name, readOnly: readOnly || info.readOnly, nowMs: info.nowMs(), schema };
}

/** What only the page needs. These routes are private, and change with the page in any release. */
export function pageRoutes(book: Book, readOnly: boolean): Hono {
  const edited = withSource(book, 'dashboard', { audited: true });
  const reads = {
    activity: jsonRoute({}, ({ type }) => report(book, type, recentActivity)),
    board: jsonRoute(board, (query) => readBoard(book, query)),
    subjects: jsonRoute(search, ({ type, ...options }) => report(book, type, searchSubjects, options)),
    subject: jsonRoute({ id }, ({ type, id }) => report(book, type, subjectDetail, id)),
    histogram: jsonRoute({ path, where }, ({ type, path, where }) =>
      report(book, type, histogram, path, { where, bins: BINS }),
    ),
    trend: jsonRoute({ path, every: span.every, id: id.optional() }, ({ type, path, ...options }) =>
      report(book, type, trend, path, options),
    ),
    total: jsonRoute({ path }, ({ type, path }) => report(book, type, pathTotal, path)),
    totals: jsonRoute(totals, ({ type, group, ...only }) => report(book, type, groupTotals, group, only)),
  };
  const writes = {
    update: jsonRoute({ id }, async ({ type, id }, request) =>
      edited.records(type).update(id, (await readJson(request)) as Update),
    ),
    delete: jsonRoute({ id }, ({ type, id }) => edited.records(type).delete(id)),
    'merge-preview': jsonRoute(pair, ({ type, ...ids }) => previewMerge(edited, type, ids)),
    merge: jsonRoute({ ...pair, expect: choice(['merge', 'rename']) }, ({ type, expect, ...ids }) =>
      mergeAsPreviewed(edited, type, ids, expect === 'rename'),
    ),
  };

  const routes = fileRoutes(book);
  routes.get('/about', async (context) => context.json(await describeBook(book, readOnly)));
  routes.get('/pulse', (context) => streamEvents(context, MISSED, (send) => sendLiveUpdates(book, send)));
  for (const [name, read] of Object.entries(reads)) routes.get(`/${name}`, read);
  for (const [name, write] of Object.entries(writes)) routes.post(`/${name}`, asForm(write));
  return routes;
}
