import type { ConnectOptions, Database } from '../db/database.js';
import { openSqlite } from '../db/sqlite/database.js';
import { isPostgres } from '../db/target.js';

export async function connect(target: string, settings: ConnectOptions): Promise<Database> {
  if (!isPostgres(target)) return openSqlite(target, settings);
  // Loaded only now, so that a program on SQLite never pays for the driver.
  const { openPostgres } = await import('../db/postgres/database.js');
  return openPostgres(target, settings);
}
