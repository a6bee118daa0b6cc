// What users can depend on is kept for good, so a change to it must be seen. `npm run surface` accepts one.
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { createHandler } from '@statbook/dashboard';
import { open } from '@statbook/store';
import { isOption } from '../packages/cli/src/session/command.js';
import { ENTRIES } from '../packages/cli/src/commands/index.js';
import { BOOK_OPTIONS } from '../packages/cli/src/input/common.js';

const fromRoot = (path: string) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const manifest = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
const linesOf = (lines: string[]) => `${lines.join('\n')}\n`;

/** The names that each entry of the built package exports, and their declarations without comments. */
function readExports() {
  const entries = Object.entries<{ import?: string }>(manifest.exports).map(([name, entry]) => ({
    name: `statbook${name.slice(1)}`,
    types: entry.import && fromRoot(entry.import.replace(/\.mjs$/, '.d.mts')),
  }));
  const roots = entries.flatMap(({ types }) => types ?? []);
  const program = ts.createProgram(roots, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });
  const declarations = new Map<ts.Symbol, string>();

  function declare(alias: ts.Symbol) {
    const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const nodes = symbol.declarations ?? [];
    const text = nodes.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())).join('\n');
    // The bundler numbers names that clash.
    declarations.set(symbol, text.replaceAll(/\$\d+\b/g, '').replaceAll(/^(export |declare )+/gm, ''));
    // What an interface inherits is public too, even from one that is not exported.
    const parents = nodes.filter(ts.isInterfaceDeclaration).flatMap((node) => node.heritageClauses?.[0]?.types ?? []);
    for (const { expression } of parents) {
      const parent = checker.getSymbolAtLocation(expression);
      if (parent?.declarations) declare(parent);
    }
  }

  const names = entries.flatMap(({ name, types }) => {
    if (types === undefined) return [name];
    const file = program.getSourceFile(types);
    const module = file && checker.getSymbolAtLocation(file);
    if (module === undefined) throw new Error(`There are no types at ${types}. Run "npm run build" first.`);
    const exported = checker.getExportsOfModule(module);
    exported.forEach(declare);
    return [name, ...exported.map((symbol) => `  ${symbol.name}`).sort()];
  });
  return { names, declarations: [...declarations.values()].sort() };
}

test('exports, types and error codes', async () => {
  const { names, declarations } = readExports();
  await expect(linesOf(names)).toMatchFileSnapshot('surface/exports.txt');
  await expect(linesOf(declarations)).toMatchFileSnapshot('surface/types.txt');
  const codes = declarations.find((text) => text.startsWith('type ErrorCode'))?.match(/(?<=['"])\w+(?=['"])/g) ?? [];
  await expect(linesOf(codes.sort())).toMatchFileSnapshot('surface/error-codes.txt');
});

test('commands and flags', async () => {
  const lines = ['statbook', ...BOOK_OPTIONS.map(({ syntax }) => `  ${syntax}`)];
  for (const { name, load } of ENTRIES.toSorted((a, b) => (a.name < b.name ? -1 : 1))) {
    const parameters = Object.values((await load()).default.takes);
    const options = parameters
      .filter(isOption)
      .map(({ syntax, choices }) => `  ${syntax} ${choices?.join('|') ?? ''}`.trimEnd());
    const operands = parameters.filter((parameter) => !isOption(parameter)).map(({ syntax }) => syntax);
    lines.push(['statbook', name, ...operands].join(' '), ...options.sort());
  }
  await expect(linesOf(lines)).toMatchFileSnapshot('surface/commands.txt');
});

test('routes', async () => {
  const book = await open(':memory:', { schema: { records: {} } });
  const token = crypto.randomUUID();
  const request = new Request('http://localhost/api/v1/openapi.json', {
    headers: { authorization: `Bearer ${token}` },
  });
  type Operation = { parameters?: { name: string; in: string; required?: boolean }[] };
  const { paths }: { paths: Record<string, Record<string, Operation>> } = await (
    await createHandler(book, { token })(request)
  ).json();
  await book.close();
  const lines = Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, { parameters = [] }]) => {
      const query = parameters.filter((parameter) => parameter.in === 'query');
      return [
        method.toUpperCase(),
        path,
        ...query.map(({ name, required }) => (required ? name : `[${name}]`)).sort(),
      ].join(' ');
    }),
  );
  await expect(linesOf(lines.sort())).toMatchFileSnapshot('surface/routes.txt');
});
