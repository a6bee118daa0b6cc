import { ESLint } from 'eslint';
import tseslint from 'typescript-eslint';
import { expect, test } from 'vitest';
import { ROOT } from './checkout.js';

const eslint = new ESLint({ cwd: ROOT, overrideConfig: tseslint.configs.disableTypeChecked });

async function refusalsOf(filePath, code) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  return messages
    .filter(({ ruleId }) => /layers|restricted-imports/.test(ruleId ?? 'layers'))
    .map(({ message }) => message);
}

test.each([
  ['packages/core/src/model/new.ts', "import { a } from '../update/plan.js';", '"model" may not import "update"'],
  ['packages/store/src/db/new.ts', "import type { A } from '../book/parts.js';", '"db" may not import "book"'],
  ['packages/store/src/db/new.ts', "await import('./postgres/database.js');", '"." may not import "postgres"'],
  ['packages/store/src/read/sql/new.ts', "export * from '../reader.js';", '"sql" may not import "."'],
  ['packages/store/src/feed/new.ts', "type A = import('../write/queue/jobs.js').Job;", '"feed" may not import "write"'],
  ['packages/store/src/extra/new.ts', "import '../db/query.js';", 'Give "extra" its place'],
  ['packages/store/src/db/new.ts', "import '@statbook/dashboard';", 'Imports run one way'],
  ['apps/dashboard/web/src/ui/new.tsx', "import '../views/board/figures.js';", '"ui" may not import "views"'],
  ['apps/dashboard/web/src/ui/new.tsx', "import { open } from '@statbook/store';", 'only types'],
  ['apps/dashboard/web/src/ui/new.tsx', "import type { A } from '@statbook/cli';", 'Imports run one way'],
])('%s may not say %s', async (file, code, refusal) => {
  expect(await refusalsOf(file, code)).toEqual([expect.stringContaining(refusal)]);
});

test('imports that run down, or stay in one folder, pass', async () => {
  const code = "import './get.js';\nimport '../sql/scope.js';\nimport type { A } from '../../db/query.js';";
  expect(await refusalsOf('packages/store/src/read/queries/new.ts', code)).toEqual([]);
});
