import { startServer } from './server.js';

/** Starts a server for the whole run, unless STATBOOK_TEST_POSTGRES_URL names one. */
export default async function setUp() {
  if (process.env.STATBOOK_TEST_POSTGRES_URL) return undefined;
  // Its data is thrown away, so it need not wait for the disk.
  const server = await startServer({ fsync: 'off', full_page_writes: 'off', wal_level: 'minimal', max_wal_senders: 0 });
  process.env.STATBOOK_TEST_POSTGRES_URL = server.url;
  return () => server.remove();
}
