// node library.cjs <import|require> <PostgreSQL URL>
// Reaches every part that is loaded only when it is used, and prints what came of each.
const [how, postgresUrl] = process.argv.slice(2);
const get = async (name) => (how === 'import' ? import(name) : module.require(name));

async function main() {
  const { counters, open, StatbookError } = await get('statbook');
  const core = await get('statbook/core');
  const { exportTable, importTable, load, save } = await get('statbook/files');
  const { serveDashboard } = await get('statbook/server');

  const schema = { records: { player: { stats: counters({ xp: { min: 0 } }) } } };
  const xpIn = async (book, id = 'p1') => book.records('player').get(id, 'stats.xp').finally(book.close.bind(book));
  const xp = {};

  const book = await open(`${how}.db`, { schema });
  const players = book.records('player');
  await players.add('p1', 'stats.xp', 25);
  const refusal = await players.add('p1', 'stats.xp', -26).catch((error) => error);

  for (const format of ['csv', 'xlsx', 'json']) {
    const copy = await open(':memory:', { schema });
    await exportTable(book, 'player', `${how}.${format}`);
    await importTable(copy, 'player', `${how}.${format}`, format === 'csv' ? { encoding: 'windows-1252' } : {});
    xp[format] = await xpIn(copy);
  }

  await save(book, `${how}.xml`);
  await load(`${how}-loaded.db`, `${how}.xml`);
  xp.xml = await xpIn(await open(`${how}-loaded.db`));

  await book.backup(`${how}-backup.db`);
  xp.backup = await xpIn(await open(`${how}-backup.db`));

  const [postgres, id] = [await open(postgresUrl, { schema }), crypto.randomUUID()];
  await postgres.records('player').add(id, 'stats.xp', 25);
  xp.postgres = await xpIn(postgres, id);

  const dashboard = await serveDashboard(book, { port: 0 });
  const page = await fetch(new URL('/', dashboard.url));
  await page.text();
  await dashboard.close();
  await book.close();

  const isOneErrorClass = refusal instanceof StatbookError && refusal instanceof core.StatbookError;
  return { xp, page: page.status, refusal: refusal.code, isOneErrorClass };
}

main().then((report) => console.log(JSON.stringify(report)));
