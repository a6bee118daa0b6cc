// A program that does work on every subject of a book, under its cap on memory.
import { type Book, open } from '@statbook/store';
import { exportTable, type ImportOptions, importTable, load, save } from '../../src/files/index.js';
import { applySchema } from '../../src/internal.js';
import { serve } from '../processes/serve.js';

let book: Book;

serve({
  open: async (target: string) => void (book = await open(target)),
  check: () => book.check(),
  save: (path: string) => save(book, path),
  load: (path: string) => load(book, path, { replace: true }),
  export: (path: string, options: Parameters<typeof exportTable>[3]) => exportTable(book, 'player', path, options),
  import: (path: string, options?: ImportOptions) => importTable(book, 'player', path, options),
  peakBytes: () => process.resourceUsage().maxRSS * 1024,
  updateAll: (update: never) => book.records('player').updateAll(update),
  applySchema: (schema: Parameters<typeof applySchema>[1]) => applySchema(book, schema),
});
