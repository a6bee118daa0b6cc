import { expect, test } from 'vitest';
import { exportTable, importTable, NAME_AS_FLAGS, save } from '../../src/files/index.js';
import { folder, imported, memoryBook, refusal, upload } from './setup.js';

test('errors and notes name the options that a program gives', async () => {
  const [book, file] = [await memoryBook(), folder()];
  expect(await refusal(imported('id,xp\na,oops\n'))).toContain('`skipBadRows` would take');
  expect(await refusal(imported('', { id: 'a', idFromFilename: true }), 'USAGE')).toContain('`id` or `idFromFilename`');
  expect(await refusal(importTable(file('new.db'), 'player', upload('')), 'NOT_FOUND')).toContain('with `infer`');
  expect(await refusal(exportTable(book, 'player', file('out.txt')), 'USAGE')).toContain('give `format`');
  expect(await refusal(save(book, file('out.txt')), 'USAGE')).toContain('give `format`');
  const { report } = await imported('id,on,xp\na,2026-03-04,1\nb,soon,1\n', {
    at: 'on',
    mode: 'set',
    skipBadRows: true,
  });
  expect(report.notes).toEqual(['`mode: "set"` writes no periods, so `at` dates only the history.']);
  expect(report.faults).toEqual([expect.stringContaining('give `dateFormat`')]);
});

test("a file's own text stays as it is, even where it looks like an option", async () => {
  const book = await memoryBook();
  const source = upload('--map,`skip`\na,1\n', '--id `id`.csv');
  const messages = await Promise.all(
    [{}, NAME_AS_FLAGS].map((naming) => refusal(importTable(book, 'player', source, { ...naming }))),
  );
  const start = '--id `id`.csv: it has no column "id", only "--map", "`skip`". Name the right one with';
  expect(messages).toEqual([`${start} \`id\`.`, `${start} --id.`]);
});
