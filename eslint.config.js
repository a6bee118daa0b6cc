import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { layersRule } from './scripts/eslint-layers.js';

/** The parts of each folder, top first. A part may import only those after it. "." is the folder's own files. */
const LAYERS = {
  'packages/core/src': '. internal structures journal update schema filter model types periods validation',
  'packages/core/src/structures': 'record matrix counters flag-set common',
  'packages/store/src': '. files book migrations write read feed catalog db api system',
  'packages/store/src/files': '. saves import export formats table text io options',
  'packages/store/src/files/import': '. infer rows pass totals columns',
  'packages/store/src/files/formats': '. html xlsx sqlite json csv',
  'packages/store/src/write': 'updates bulk queue sweep transaction',
  'packages/store/src/read': '. reports queries cache sql',
  'packages/store/src/db': 'sqlite postgres .',
  'apps/dashboard': 'web src',
  'apps/dashboard/src': '. page-api api auth http protocol',
  'apps/dashboard/web/src': '. shell views controls charts ui data model styles',
  'apps/dashboard/web/src/views': 'overview schema subject matrix flags board',
  'packages/cli/src': '. commands actions shell demo files views input session output',
};

/** Each package may import only those before it. */
const PACKAGES = [
  ['core', 'packages/core'],
  ['store', 'packages/store'],
  ['dashboard', 'apps/dashboard'],
  ['cli', 'packages/cli'],
];

const TESTS = ['**/*.{test,test-d}.{ts,tsx}', '**/test/**'];

const FAKED = ['setTimeout', 'setInterval', 'setImmediate', 'performance'];
const USE_TIMERS = "A user's tests may fake this. Use timers.ts.";

const importDirection = PACKAGES.map(([name, folder], index) => {
  const above = PACKAGES.slice(index + 1).map(([later]) => `@statbook/${later}`);
  const patterns = [
    {
      regex: `^(${[...above, 'statbook'].join('|')})(/|$)`,
      message: 'Imports run one way: core ← store ← dashboard ← cli.',
    },
    {
      regex: '^(\\.\\./)+(packages/|apps/)?(core|store|dashboard|cli)/src/',
      message: 'Import another package by its name.',
    },
    ...(name === 'core'
      ? [{ regex: '^(?!\\.|zod(/|$))', message: 'Core runs in a browser, and imports only zod.' }]
      : []),
  ];
  return {
    files: [`${folder}/{src,web/src}/**`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

const layers = Object.fromEntries(Object.entries(LAYERS).map(([folder, order]) => [folder, order.split(' ')]));

const layersWithinPackages = {
  files: ['{packages,apps}/*/{src,web/src}/**/*.{ts,tsx}'],
  ignores: TESTS,
  plugins: { statbook: { rules: { layers: layersRule } } },
  rules: { 'statbook/layers': ['error', { root: import.meta.dirname, layers }] },
};

const pageRunsInBrowser = {
  files: ['apps/dashboard/web/src/**'],
  ignores: TESTS,
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: '^(node:|@statbook/(store|dashboard)|(\\.\\./)+src/)',
            allowTypeImports: true,
            message: 'The page runs in a browser, so it takes only types from the server.',
          },
        ],
      },
    ],
  },
};

/** A flag in a message, or the start of one, unless it is part of a quoted command. */
const FLAG = '/^[^"]*("[^"]*"[^"]*)*(^|[ (])--([a-z]|$)/';

const noFlagsInLibrary = {
  files: ['packages/{core,store}/src/**'],
  ignores: TESTS,
  rules: {
    'no-restricted-syntax': [
      'error',
      {
        selector: `Literal[value=${FLAG}], TemplateElement[value.raw=${FLAG}]`,
        message: 'A program has no flags. Name the option with optionName, which gives the command line its flag.',
      },
    ],
  },
};

export default defineConfig(
  globalIgnores(['**/dist/', '.nx/']),
  js.configs.recommended,
  tseslint.configs.strict,
  // The compiler knows the globals of each package better.
  { rules: { 'no-undef': 'off' } },
  {
    files: ['**/src/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [tseslint.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  importDirection,
  layersWithinPackages,
  pageRunsInBrowser,
  {
    files: ['packages/store/src/**'],
    ignores: [...TESTS, 'packages/store/src/system/timers.ts'],
    rules: {
      'no-restricted-globals': ['error', ...FAKED.map((name) => ({ name, message: USE_TIMERS }))],
      'no-restricted-properties': ['error', { object: 'process', property: 'nextTick', message: USE_TIMERS }],
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^node:timers', message: USE_TIMERS }] },
      ],
    },
  },
  noFlagsInLibrary,
);
