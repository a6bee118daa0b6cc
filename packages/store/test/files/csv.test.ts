import { Readable } from 'node:stream';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { importTable } from '../../src/files/index.js';
import { contents, imported, memoryBook, refusal, upload } from './setup.js';

const CLEAN = 'id,label,xp,rating,tutorial\nš€,"Zoë, Jr",1200,6.25,true\n007,,35,,no\n';
const ROWS = [
  { id: '007', 'stats.xp': 35, 'badges.tutorial': false },
  { id: 'š€', label: 'Zoë, Jr', 'stats.xp': 1200, 'stats.rating': 6.25, 'badges.tutorial': true },
];
const splitBy = (separator: string) => CLEAN.replace(/,(?! )/g, separator);

test.each(
  Object.entries({
    'as it is': CLEAN,
    'with a byte-order mark': `\ufeff${CLEAN}`,
    'in UTF-16': iconv.encode(splitBy('\t'), 'utf-16le', { addBOM: true }),
    'in UTF-16 with no mark': iconv.encode(CLEAN, 'utf-16be'),
    'in Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
    'with CRLF': CLEAN.replaceAll('\n', '\r\n'),
    'with CR': CLEAN.replaceAll('\n', '\r'),
    'with mixed line ends and none at the end': CLEAN.replace('\n', '\r').trimEnd(),
    'with pipes': splitBy('|'),
    'with spaces after the commas': splitBy(', '),
    'with a sep= line': `sep=~\n${splitBy('~')}`,
    'with decimal commas': splitBy(';').replace('6.25', '6,25').replace('1200', '1.200'),
    'with thousands commas': CLEAN.replace('1200', '"1,200"'),
    'with whole numbers as floats': CLEAN.replace('35', '35.0').replace('1200', '1.2e3'),
    'under titles': `# Exported: today\nSeason 2026,,,,\n,,,,\nWho,,Values,,\n${CLEAN}`,
    'with empty rows': `${CLEAN.replace('\n', '\n\n  \n')},,,,\n`,
    'with trailing separators': CLEAN.replaceAll('\n', ',\n'),
    'with other headers': CLEAN.replace(/.*/, ' ID ,Label,X.P.,Stats Rating,Tutorial?'),
    'with its header repeated': CLEAN.replace('007', '\ufeffid,label,xp,rating,tutorial\n007'),
    'with a row of totals': `${CLEAN}Total,,1235,6.25,\n`,
    'in a code fence': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
    'as a Markdown table': splitBy(' | ').replace(/^.+$/gm, '| $& |').replace('\n', '\n|---|---|---|---|---|\n'),
  }),
)('a table reads the same %s', async (_form, content) => {
  expect((await imported(content)).rows).toEqual(ROWS);
});

test('a stream that comes a byte at a time reads as the whole does', async () => {
  const bytes = Buffer.from('id,label,xp\r\nZoë 🎲,"two\r\nlines",5\r\n');
  const book = await memoryBook();
  await importTable(book, 'player', {
    name: 'pipe',
    content: Readable.from([...bytes].map((byte) => Buffer.of(byte))),
  });
  expect(await contents(book)).toEqual([{ id: 'Zoë 🎲', label: 'two\r\nlines', 'stats.xp': 5 }]);
});

test('characters that straddle the pieces of a long file stay whole', async () => {
  const { rows, report } = await imported(`id,xp\r\n${'"🎲ë€",1\r\n'.repeat(40_000)}`);
  expect([rows, report.notes]).toEqual([[{ id: '🎲ë€', 'stats.xp': 40_000 }], []]);
});

test('a bad cell is refused with its line and column, and nothing is imported', async () => {
  const book = await memoryBook();
  const message = await refusal(importTable(book, 'player', upload('\ufeffid,xp\r\n"p\n1",\r\np2,12abc\r\np3,4\r\n')));
  expect(message).toContain('line 4, column 2 ("xp"): "12abc" is not a number');
  expect(await contents(book)).toEqual([]);
});

test.each([
  ['id,xp\np1,1,234\n', /line 2: It has 3 cells/],
  ['id,xp\np1,1\nSource: the league\n', /line 3: It has one cell/],
  ['id,xp\np1,1\n"p2,2\np3,3\n', /quote on line 3/],
  ['id,xp\n,5\n', /line 2, column 1 .*id is empty/],
  ['id,xp\np1,1.5\n', /whole number/],
  ['id,xp\np1,9007199254740993\n', /holds values up to/],
  ['id,tutorial\np1,2\n', /not true or false/],
  ['playerID,xp\np1,1\n', /no column "id".*`id`, perhaps "playerID"/],
  ['id,xp,xp\np1,1,2\n', /columns 2 \("xp"\) and 3 \("xp"\) both mean "stats.xp"/],
  ['id,xp,stats.xp\np1,1,2\n', /both mean "stats.xp". Choose with `map` or `skip`/],
  ['id,id,xp\np1,p2,2\n', /columns 1 .* and 2 .* have one name/],
  ['id,points\np1,1\n', /no column matches.*`map: /i],
  ['', /empty/],
  ['\0'.repeat(8), /not text/],
  ['\x1f\x8b\b', /gzip/],
])('%j is refused', async (content, cause) => {
  expect(await refusal(imported(Buffer.from(content, 'latin1')))).toMatch(cause);
});

test('what is left out or filled in gets a note', async () => {
  const { report } = await imported('Season 2026\nid,xp,wins\na,1\nb,2,3\nTotal,3,3\n');
  expect(report.notes.join()).toMatch(
    /line 2 for the header.*line 3, have fewer cells.*line 5, .*which holds the totals/,
  );
});

test('a cell that says ID does not make its row the header', async () => {
  expect(await refusal(imported('state,people\nCA,39\nID,2\nWA,8\n', { infer: true }))).toMatch(
    /only "state", "people"/,
  );
});

test('a last row called Total that does not add up is a subject', async () => {
  const { rows, report } = await imported('id,xp\na,1\nb,2\nTotal,9\n');
  expect(rows).toHaveLength(3);
  expect(report.notes.join()).toContain('does not add up');
});

describe('1,234', () => {
  const speedOf = async (content: string, decimal?: '.' | ',') =>
    (await imported(content, { decimal })).rows[0]?.['stats.speed'];

  test('is refused, bad rows or not, where nothing settles it', async () => {
    for (const content of ['id;speed\na;1,234\n', 'id,speed\na,"1,234"\n', 'id;speed\na;1.234\n', 'id;xp\na;1,000\n'])
      expect(await refusal(imported(content, { skipBadRows: true }))).toMatch(/line 2.*could be.*`decimal: "."`/);
  });

  test('is settled by the option, a later row or another column', async () => {
    expect(await speedOf('id;speed\na;1,234\n', ',')).toBe(1.234);
    expect(await speedOf('id;speed\na;1,234\n', '.')).toBe(1234);
    expect(await speedOf(`id;speed\na;1,234\n${'b;1\n'.repeat(30_000)}c;0,5\n`)).toBe(1.234);
    expect(await speedOf('id;speed;rating\na;1,234;0.5\n')).toBe(1234);
    expect(await speedOf('id,speed,rating\na,1.234,"0,5"\n')).toBe(1234);
    expect(await speedOf('id,speed\na,1.234\n')).toBe(1.234);
  });

  test('cannot share a column with both marks', async () => {
    expect(await refusal(imported('id;speed\na;1.5\nb;2,5\n'))).toMatch(/line 3.*"1.5" on line 2/);
  });
});

describe('03/04/2026', () => {
  const dayOf = async (content: string, day: string, dateFormat?: string) =>
    (await imported(`id,when,xp\n${content}`, { at: 'when', dateFormat })).book
      .records('player')
      .get('a', `stats.xp@${day}`);

  test('is refused where nothing settles it', async () => {
    expect(await refusal(dayOf('a,03/04/2026,1\n', '2026-04-03'))).toMatch(
      /`dateFormat: "dmy"` or `dateFormat: "mdy"`/,
    );
    expect(await refusal(dayOf('a,13/04/2026,1\na,04/13/2026,1\n', '2026-04-03'))).toMatch(/line 3.*day first/);
    expect(await refusal(dayOf('a,,1\n', '2026-04-03'))).toMatch(/no time/);
  });

  test('is settled by the option or a later row', async () => {
    expect(await dayOf('a,03/04/2026,1\n', '2026-03-04', 'MM/DD/YYYY')).toBe(1);
    expect(await dayOf('a,03/04/2026,1\na,13/04/2026,2\n', '2026-04-03')).toBe(1);
  });
});

describe('text that is neither Unicode nor Windows-1252', () => {
  test.each([
    ['windows-1251', 'Лена Попова'],
    ['gbk', '王小明'],
    ['shift_jis', 'サイトウ'],
  ])('in %s asks for its encoding', async (encoding, id) => {
    const content = iconv.encode(`id,xp\n${id},1\n`, encoding);
    expect(await refusal(imported(content))).toMatch(/line 2.*`encoding`/);
    expect((await imported(content, { encoding })).rows[0]?.['id']).toBe(id);
  });

  test('is a fault only where it is used', async () => {
    const content = Buffer.concat([Buffer.from('id,xp,note\nZoë,1,caf'), Buffer.of(0xe9)]);
    expect((await imported(content)).rows).toEqual([{ id: 'Zoë', 'stats.xp': 1 }]);
    expect(await refusal(imported(content, { label: 'note' }))).toMatch(/`encoding`/);
  });
});
