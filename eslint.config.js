import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Each package may import only those before it. */
const LAYERS = [
  ['core', 'packages/core'],
  ['store', 'packages/store'],
  ['dashboard', 'apps/dashboard'],
  ['cli', 'packages/cli'],
];

const TESTS = ['**/*.{test,test-d}.{ts,tsx}', '**/test/**'];

const FAKED = ['setTimeout', 'setInterval', 'setImmediate', 'performance'];
const USE_TIMERS = "A user's tests may fake this. Use timers.ts.";

const importDirection = LAYERS.map(([name, folder], index) => {
  const above = LAYERS.slice(index + 1).map(([later]) => `@statbook/${later}`);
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
  return { files: [`${folder}/src/**`], ignores: TESTS, rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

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
  {
    files: ['packages/store/src/**'],
    ignores: [...TESTS, 'packages/store/src/timers.ts'],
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
