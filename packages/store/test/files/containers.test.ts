import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import Database from 'better-sqlite3';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import yazl from 'yazl';
import { type ImportOptions, importTable, load, save } from '../../src/files/index.js';
import { contents, folder, imported, memoryBook, refusal, upload, written } from './setup.js';

const [ADA, BO] = ['9007199254740993011', '9007199254740993012'];
const ROWS = [{ id: 'a', 'stats.xp': 5 }];

describe("another program's SQLite file", () => {
  function database(script: string) {
    const file = folder();
    new Database(file('bot.db')).exec(script).close();
    const read = async (options?: ImportOptions) => {
      const book = await memoryBook();
      const report = await importTable(book, 'player', file('bot.db'), options);
      return { rows: await contents(book), report };
    };
    return { file, read };
  }

  test.each(['delete', 'wal'])('in journal mode %s keeps its long ids, and is left as it was', async (mode) => {
    const { file, read } = database(`
      pragma journal_mode = ${mode};
      create table users (user_id integer primary key autoincrement, xp, rating real, banned boolean, avatar blob);
      insert into users values (${ADA}, '1,200', 6.25, 1, x'00ff'), (${BO}, 7, null, 0, null);`);
    const before = readFileSync(file('bot.db'));
    const { rows, report } = await read({ id: 'user_id' });
    expect(rows).toEqual([
      { id: ADA, 'stats.xp': 1200, 'stats.rating': 6.25, 'badges.banned': true },
      { id: BO, 'stats.xp': 7, 'badges.banned': false },
    ]);
    expect(report.unused).toEqual(['avatar']);
    expect([readdirSync(file()), readFileSync(file('bot.db')).equals(before)]).toEqual([['bot.db'], true]);
  });

  test('that is open elsewhere gives what is still in its log', async () => {
    const { file, read } = database('pragma journal_mode = wal; create table t (id, xp)');
    const writer = new Database(file('bot.db')).exec("insert into t values ('a', 5)");
    expect((await read()).rows).toEqual(ROWS);
    writer.close();
  });

  test('gives any table or view, whatever its names hold', async () => {
    const { read } = database(`
      create table "a""; drop table b; --" (id, "x"" p"); insert into "a""; drop table b; --" values ('a', 5);
      create table b (who, n); insert into b values ('a', 2), ('a', 3);
      create view sums as select who as id, sum(n) as xp from b group by who;`);
    expect((await read({ table: 'a"; drop table b; --' })).rows).toEqual(ROWS);
    expect((await read({ table: 'SUMS' })).rows).toEqual(ROWS);
    expect(await refusal(read())).toMatch(/"b", "sums".*`table`/);
    expect(await refusal(read({ table: 'c' }))).toMatch(/no table "c"/);
  });

  test('is a store or a plain table of keys and values, as the options say', async () => {
    const { read } = database(`
      create table keyv (key, value); insert into keyv values ('keyv:a', '{"value":{"xp":5},"expires":null}');
      create table plain (key, value); insert into plain values ('a', 5);`);
    expect((await read({ table: 'keyv', keyPattern: 'keyv:{id}' })).rows).toEqual(ROWS);
    expect((await read({ table: 'plain', id: 'key', map: { value: 'stats.xp' } })).rows).toEqual(ROWS);
  });

  test('has no id in a float that has lost digits, and two in two blobs', async () => {
    expect(await refusal(database(`create table t (id real, xp); insert into t values (${ADA}, 1)`).read())).toMatch(
      /15 digits/,
    );
    const { rows } = await database("create table t (id, xp); insert into t values (x'01', 1), (x'02', 1)").read();
    expect(rows.map(({ id }) => id)).toEqual(["x'01'", "x'02'"]);
  });
});

describe('JSON', () => {
  test.each([
    ['{"id":{"$oid":"a"},"xp":{"$numberLong":"5"}}', {}],
    [
      '[{"_id":{"$oid":"a"},"xp":{"$numberDouble":"5.0"},"seen":{"$date":{"$numberLong":"1769814000000"}}}]',
      { at: 'seen' },
    ],
    ['[{"_id":{"$oid":"a"},"xp":{"$numberInt":"5"}}]', { id: '_id.$oid', map: { 'xp.$numberInt': 'stats.xp' } }],
    ['{"a":{"value":{"xp":5},"expires":null}}', {}],
    ['{"a":{"value":{"xp":5},"expires":null}}', { map: { 'value.xp': 'stats.xp' } }],
    ['{"xp_a":{"value":5}}', { keyPattern: '{field}_{id}' }],
    ['{"reply":{"total":1,"games":[{"id":"a","xp":5}]}}', { table: 'reply.games' }],
    ['{"data":[{"users":{"a":{"xp":5}}}]}', { table: 'data.0.users' }],
    ['{"x":{"y":[{"id":"b","xp":1}]},"x.y":[{"id":"a","xp":5}]}', { table: 'x.y' }],
    ['{"a":{"xp":5,"bag":[{"id":"sword","n":1}]}}', {}],
  ])('%s is read with %j', async (content, options) => expect((await imported(content, options)).rows).toEqual(ROWS));

  test('names what there is where `table` finds nothing', async () => {
    expect(await refusal(imported('{"reply":{"games":[{"id":"a"}]}}', { table: 'reply.game' }))).toMatch(
      /has "reply.games"/,
    );
  });
});

describe('HTML', () => {
  const TABLE = '<table><tr><th>id</th><th>xp</th></tr><tr><td>a</td><td>5</td></tr></table>';

  test.each(
    Object.entries({
      'a bare table': TABLE,
      'a page with a menu and a script': `<!DOCTYPE html><script>"<table>"</script><table><tr><td>Home<td>About</table>${TABLE}`,
      'a table within a layout': `<html><body><table><tr><td>Results${TABLE}</table>`,
      XHTML: `<?xml version="1.0"?>\n<html>${TABLE}</html>`,
      'open tags, sort keys and footnotes':
        '<TABLE><TR><TH>id<TH>xp<TR><TD><b>\n a&nbsp;<TD><span style="display:none">005</span>5<sup class="reference">[1]</sup>',
      'a title, a heading and a footer': TABLE.replace('<tr>', '<tr><th colspan=2>Season</tr><tr>')
        .replace('<tr><td>', '<tr><td colspan=2>North<tr><td><td colspan=2>Was South<tr><td>')
        .replace('</table>', '<tfoot><tr><th>Total<td>5</table>'),
    }),
  )('%s is read', async (_form, page) => expect((await imported(page)).rows).toEqual(ROWS));

  test('a number that spans rows counts once for one subject, and for each of several', async () => {
    const page =
      '<table><tr><th>id<th>xp<th>wins<tr><td rowspan=2>a<td rowspan=2>5<td>1<tr><td>2<tr><td>b<td rowspan=2>7<td>3<tr><td>c<td>4';
    expect((await imported(page)).rows).toEqual([
      { id: 'a', 'stats.xp': 5, 'stats.wins': 3 },
      { id: 'b', 'stats.xp': 7, 'stats.wins': 3 },
      { id: 'c', 'stats.xp': 7, 'stats.wins': 4 },
    ]);
  });

  test.each([
    '12<sup>1</sup>',
    '1<br>234',
    '<div>1</div><div>2</div>',
    '3<span>1</span>',
    '12 <small>345</small>',
    '<s>3</s>4',
  ])('%s is not run together into a number', async (cell) => {
    expect(await refusal(imported(TABLE.replace('5', cell)))).toMatch(/row 2.*not a number/);
  });

  test('of several tables one is chosen, by its id or number', async () => {
    const page = TABLE.replace('5', '1') + TABLE.replace('<table', '<table id="finals"');
    expect(await refusal(imported(page))).toMatch(/"1", "finals".*`table`/);
    for (const table of ['finals', '2']) expect((await imported(page, { table })).rows).toEqual(ROWS);
    expect(await refusal(imported('<html><p>Loading'))).toMatch(/no <table>/);
  });

  test('its own encoding is believed, unless it has become UTF-8', async () => {
    const page = `<meta charset="windows-1251">${TABLE.replace('>a<', '>Лена &amp; Ко<')}`;
    for (const encoding of ['windows-1251', 'utf-8'])
      expect((await imported(iconv.encode(page, encoding))).rows[0]?.['id']).toBe('Лена & Ко');
  });

  test('a header in angle brackets is not taken for it', async () => {
    expect((await imported('<p>,<id>,<xp>\nx,a,5\n')).rows).toEqual(ROWS);
  });
});

describe('gzip', () => {
  test('holds a table of any format, or a save', async () => {
    for (const content of ['id,xp\na,5\n', '{"a":{"xp":5}}'])
      expect((await imported(gzipSync(content))).rows).toEqual(ROWS);
    const { book } = await imported('id,xp\na,5\n');
    const copy = await memoryBook();
    await load(copy, upload(gzipSync(await written((stream) => save(book, stream)))));
    expect(await contents(copy)).toEqual(ROWS);
  });

  test('that is cut short imports nothing', async () => {
    const whole = gzipSync(`id,xp\n${'a,1\n'.repeat(1000)}`);
    expect(await refusal(imported(whole.subarray(0, -4)))).toMatch(/gzip is damaged or cut short/);
  });

  test('in a folder is read, unless plain files stand beside it', async () => {
    const [file, book] = [folder(), await memoryBook()];
    file('a.json.gz', gzipSync('{"xp":5}'));
    await importTable(book, 'player', file(), { idFromFilename: true });
    expect(await contents(book)).toEqual(ROWS);
    file('b.json', '{"xp":1}');
    const { rows, notes } = await importTable(book, 'player', file(), { idFromFilename: true });
    expect([rows, notes]).toEqual([1, [expect.stringContaining('Left out "a.json.gz"')]]);
  });
});

describe('a format that is not read is refused by name', () => {
  test.each([
    ['a:\n  xp: 5\nb:\n  xp: 7\n', /YAML.*JSON/],
    ['---\n# players\n- id: a\n  xp: 5\n', /YAML/],
    ['\xd0\xcf\x11\xe0', /\.xls.*\.xlsx/],
    ['<?xml version="1.0"?><Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet"/>', /\.xls.*\.xlsx/],
  ])('%j', async (content, cause) => expect(await refusal(imported(Buffer.from(content, 'latin1')))).toMatch(cause));

  test('ods', async () => {
    const zip = new yazl.ZipFile();
    for (const part of ['mimetype', 'content.xml']) zip.addBuffer(Buffer.from('x'), part);
    zip.end();
    expect(await refusal(imported(Buffer.concat(await zip.outputStream.toArray())))).toMatch(/\.ods.*\.xlsx/);
  });

  test('but not a table under lines that look like YAML', async () => {
    expect((await imported('Exported: today\nBy: the league\nid,xp\na,5\n')).rows).toEqual(ROWS);
  });
});
