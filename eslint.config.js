import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { readdirSync } from 'node:fs';
import tseslint from 'typescript-eslint';

// The import rings. A library may import only those that stand before it, which also rules out cycles.
const PURE = ['collections', 'refusal', 'money', 'calendar', 'rating', 'statistics', 'solvency', 'pricing', 'forecast'];
const INSURANCE = ['rating', 'solvency', 'pricing', 'forecast'];
// Packages that only calculate.
const PURE_PACKAGES = 'zod|fastest-levenshtein|fft\\.js|d3-random|pure-rand/.*|@stdlib/math-.*';
const PLATFORM = ['tables', 'database', 'event-store', 'jobs', 'threads'];
const BUSINESS = [
  'intake',
  'settings',
  'contracts',
  'losses',
  'adjustments',
  'invoicing',
  'runs',
  'cash',
  'journal',
  'webhooks',
  'quotes',
  'capital',
  'documents',
  'audit',
  'agenda',
  'access',
  'ledger',
  'lists',
];
const ORDER = [...PURE, ...PLATFORM, ...BUSINESS];

const unplaced = readdirSync(new URL('libs', import.meta.url)).filter((lib) => !ORDER.includes(lib));
if (unplaced.length > 0) throw new Error(`Give ${unplaced.join(', ')} a place in the rings of eslint.config.js.`);

const ban = (regex, message) => ({ regex, message });
const BY_NAME = ban('^(\\.\\./)+([a-z-]+/)*(src|libs|apps|migrations)/', 'Import another library by its #name.');
const NO_NEST = ban('^(@nestjs/|typeorm|bullmq|#(database|event-store|jobs)$)', '`retro rate` loads this: no Nest.');

function ring(files, patterns, syntax = []) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`,
    message,
  }));
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', ...dynamic, ...syntax],
    },
  };
}

function library(lib) {
  const allowed = ORDER.slice(0, ORDER.indexOf(lib)).filter(
    (other) => !PLATFORM.includes(lib) || !INSURANCE.includes(other),
  );
  if (lib === 'ledger') allowed.push('migrations');
  const patterns = [BY_NAME, ban(`^#(?!(${allowed.join('|')})$)`, `${lib} may import: ${allowed.join(', ')}.`)];
  if (PURE.includes(lib)) patterns.push(ban(`^(?![.#]|(${PURE_PACKAGES})$)`, 'A pure library has no I/O.'));
  if (lib === 'tables' || lib === 'intake') patterns.push(NO_NEST);
  return ring([`libs/${lib}/**`], patterns);
}

export default defineConfig(
  { ignores: ['dist', 'coverage', '.retro', '.retro-demo', 'apps/console/src/schema.d.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{apps,libs,migrations}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // It takes a value that only a decorator reads for unused.
      'no-useless-assignment': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended], languageOptions: { globals: globals.jest } },
  ...ORDER.map(library),
  {
    files: PURE.map((lib) => `libs/${lib}/**`),
    rules: { 'no-restricted-globals': ['error', 'Date', 'process', 'performance', 'fetch', 'console', 'setTimeout'] },
  },
  ring(['apps/**'], [BY_NAME, ban('^(pg|typeorm|bullmq|ioredis|#database)$', 'A door sends commands and queries.')]),
  ring(
    ['apps/library/**'],
    [
      BY_NAME,
      ban('^(@nestjs/|#(?!(calendar|money|refusal|rating|pricing|solvency|forecast)$))', 'The library is pure.'),
    ],
  ),
  ring(['apps/console/**'], [BY_NAME, ban('^#', 'The console uses the public API alone.')]),
  ring(['migrations/**'], [ban('^(#|\\.\\./)', 'A released migration must not change with the code.')]),
);
