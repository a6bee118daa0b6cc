import ts from 'typescript';
import { read } from './checkout.js';

const API = { Records: 'packages/store/src/api/records.ts', Book: 'packages/store/src/api/book.ts' };

const IMPORTS = `import assert from 'node:assert/strict';
import { type BookEvent, counters, flags, open } from 'statbook';`;

const exampleOf = (node) => ts.getJSDocTags(node).find(({ tagName }) => tagName.text === 'example')?.comment;

function interfaceNamed(name) {
  const { statements } = ts.createSourceFile(API[name], read(API[name]), ts.ScriptTarget.Latest, true);
  return statements.find((node) => ts.isInterfaceDeclaration(node) && node.name.text === name);
}

/** The example of each method, as a program in which a line that ends in `// value` must give that value. */
export const METHOD_EXAMPLES = Object.keys(API).flatMap((name) =>
  interfaceNamed(name).members.map((method) => {
    const checks = exampleOf(method)?.replace(/^(.*); \/\/ (.*)$/gm, 'assert.deepEqual($1, $2);') ?? '';
    const code = [IMPORTS, exampleOf(interfaceNamed('Records')), checks, 'await book.close();'].join('\n');
    return { place: `${name}.${method.name.text}`, code };
  }),
);
