// Adds on 10,000 subjects with 20 counters each, against the least that PostgreSQL can be asked to do for one.
import pg from 'pg';
import { open } from '../dist/lib/index.mjs';
import { startServer } from '../packages/store/test/db/postgres/server.js';
import { checkEqual, type Comparison, type Results, turnAbout } from './measure.js';
import { Caller, COUNTERS, drawKeys, everyKey, type Key, ROUNDS } from './workload.js';

const TABLE = 'create table counters (id text, name text, value bigint not null, primary key (id, name))';
const FILL = 'insert into counters select *, 0 from unnest($1::text[], $2::text[])';
const UPSERT = `insert into counters values ($1, $2, $3)
  on conflict (id, name) do update set value = counters.value + excluded.value returning value`;

const WORK = [
  { work: 'Add, one at a time, skewed', spread: 'skewed', inFlight: 1, target: 0.4 },
  { work: 'Add, 1,000 in flight, skewed', spread: 'skewed', inFlight: 1000, target: 3 },
  { work: 'Add, 1,000 in flight, uniform', spread: 'uniform', inFlight: 1000, target: 3 },
] as const;

async function measure(url: string, pool: pg.Pool): Promise<Comparison[]> {
  const counters = Object.fromEntries(COUNTERS.map((name) => [name, {}]));
  const book = await open(url, { schema: { records: { player: { stats: { counters } } } } });
  const players = book.records('player');
  const keys = everyKey();
  await Promise.all(keys.map(({ id, path }) => players.add(id, path, 0)));
  await pool.query(TABLE);
  await pool.query(FILL, [keys.map(({ id }) => id), keys.map(({ counter }) => counter)]);
  await pool.query('vacuum analyze');

  const ours = new Caller<Key>(({ id, path }) => players.add(id, path, 1));
  const theirs = new Caller<Key>(({ id, counter }) =>
    pool.query({ name: 'add', text: UPSERT, values: [id, counter, 1] }),
  );
  const drawn = { skewed: drawKeys('skewed'), uniform: drawKeys('uniform') };
  const comparisons: Comparison[] = [];
  for (const { work, spread, inFlight, target } of WORK) {
    const rates = await turnAbout(ROUNDS, {
      ours: () => ours.turn(drawn[spread], inFlight),
      theirs: () => theirs.turn(drawn[spread], inFlight),
    });
    comparisons.push({ work, unit: 'per second', peer: 'A prepared upsert over a pg pool', target, ...rates });
  }

  const summaries = await Promise.all(COUNTERS.map((name) => players.summary(`stats.${name}`)));
  checkEqual(
    summaries.reduce((total, { sum }) => total + sum, 0),
    ours.calls,
    'The total of the book',
  );
  const { rows } = await pool.query<{ total: number }>('select sum(value)::integer as total from counters');
  checkEqual(rows[0]?.total, theirs.calls, 'The total of the table');
  await book.close();
  return comparisons;
}

/** Runs on a server of its own with the default settings, so each commit of either side waits for the disk. */
export async function benchPostgres(): Promise<Results> {
  const server = await startServer();
  const pool = new pg.Pool({ connectionString: server.url }).on('error', () => undefined);
  try {
    return { comparisons: await measure(server.url, pool), figures: [] };
  } finally {
    await pool.end();
    await server.remove();
  }
}
