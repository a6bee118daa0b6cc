import type { Update } from '@statbook/core';
import type { Book } from '@statbook/store';
import {
  engineOf,
  groupTotals,
  histogram,
  modelOf,
  pathTotal,
  recentActivity,
  searchSubjects,
  subjectDetail,
  withSource,
} from '@statbook/store/internal';
import { Hono } from 'hono';
import { after, id, json, limit, path, text, where } from '../api/parameters.js';
import { readJson } from '../body.js';
import { streamEvents } from '../event-stream.js';
import type { About, Pulse } from '../messages.js';
import { asForm, ask } from './ask.js';
import { sendPulses } from './pulse.js';

const BINS = 24;

/** What only the page needs. These routes are private, and change with the page in any release. */
export function pageRoutes(book: Book, readOnly: boolean): Hono {
  const edited = withSource(book, 'dashboard', { audited: true });
  const engine = engineOf(book);
  const missed: Pulse = { changed: 'everything', activity: [] };
  const search = { search: text.optional(), where, after, limit, paths: json<string[]>('paths').optional() };
  const update = ask({ id }, async ({ type, id }, request) =>
    edited.records(type).update(id, (await readJson(request)) as Update),
  );

  return new Hono()
    .get('/about', async (context) => {
      // A program sees only the names that it declared, and so does the page that it serves.
      const { schema } = engine.declared ?? (await modelOf(book));
      const about: About = { name: engine.name, readOnly: readOnly || engine.readOnly, nowMs: engine.nowMs(), schema };
      return context.json(about);
    })
    .get('/pulse', (context) => streamEvents(context, missed, (send) => sendPulses(book, send)))
    .get(
      '/activity',
      ask({}, ({ type }) => recentActivity(book, type)),
    )
    .get(
      '/subjects',
      ask(search, ({ type, ...options }) => searchSubjects(book, type, options)),
    )
    .get(
      '/subject',
      ask({ id }, ({ type, id }) => subjectDetail(book, type, id)),
    )
    .get(
      '/histogram',
      ask({ path, where }, ({ type, path, where }) => histogram(book, type, path, { where, bins: BINS })),
    )
    .get(
      '/total',
      ask({ path }, ({ type, path }) => pathTotal(book, type, path)),
    )
    .get(
      '/totals',
      ask({ group: text, period: text.optional(), id: id.optional() }, ({ type, group, ...only }) =>
        groupTotals(book, type, group, only),
      ),
    )
    .post('/update', asForm(update))
    .post('/delete', asForm(ask({ id }, ({ type, id }) => edited.records(type).delete(id))));
}
