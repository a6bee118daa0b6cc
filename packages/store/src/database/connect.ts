import { openSqlite } from '../sqlite/database.js';
import type { Database, Settings } from './database.js';

export function connect(target: string, settings: Settings): Promise<Database> {
  return openSqlite(target, settings);
}
