import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import { readdirSync } from 'node:fs';
import tseslint from 'typescript-eslint';

// The import rings. A library may import only those that stand before it, which also rules out cycles.
const RINGS = {
  core: [],
  rules: ['expressions', 'rating', 'statistics', 'solvency', 'pricing', 'forecast'],
  platform: ['tables', 'pdf', 'terminal', 'operations', 'database', 'event-store', 'jobs'],
  book: ['intake', 'settings', 'requests', 'contracts', 'losses', 'adjustments'],
  finance: ['invoicing', 'runs', 'cash', 'journal', 'undoing', 'delivery', 'documents', 'mail'],
  oversight: ['calculators', 'capital', 'audit', 'agenda', 'access'],
  ledger: [],
};
// A ring that lists no libraries is one library itself.
const librariesOf = (name) => (RINGS[name].length === 0 ? [name] : RINGS[name].map((lib) => `${name}/${lib}`));
const ORDER = Object.keys(RINGS).flatMap(librariesOf);
const PURE = ['core', ...librariesOf('rules')];
// Packages that only calculate.
const PURE_PACKAGES = 'zod|fastest-levenshtein|fft\\.js|d3-random|pure-rand/.*|@stdlib/math-.*';

const foldersIn = (path) => readdirSync(new URL(path, import.meta.url));
const found = foldersIn('libs').flatMap((name) =>
  RINGS[name]?.length ? foldersIn(`libs/${name}`).map((lib) => `${name}/${lib}`) : [name],
);
const unplaced = found.filter((lib) => !ORDER.includes(lib));
if (unplaced.length > 0) throw new Error(`Give ${unplaced.join(', ')} a place in the rings of eslint.config.js.`);

const ban = (regex, message) => ({ regex, message });
const OTHER_PLACES = ['src', 'libs', 'apps', 'migrations', ...Object.keys(RINGS), ...Object.values(RINGS).flat()];
const BY_NAME = ban(`^(\\.\\./)+([a-z-]+/)*(${OTHER_PLACES.join('|')})/`, 'Import another library by its #name.');
const NO_NEST = ban(
  '^(@nestjs/|typeorm|bullmq|#platform/(database|event-store|jobs)$)',
  '`retro rate` loads this: no Nest.',
);

const PACKED_VALUES = {
  selector: [
    'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
    'AssignmentExpression[left.type="ArrayPattern"][right.type="ArrayExpression"]',
  ].join(', '),
  message: 'Give each value its own line.',
};

function ring(files, patterns, syntax = []) {
  const dynamic = patterns.map(({ regex, message }) => ({
    selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\u002F')}/]`,
    message,
  }));
  return {
    files,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': ['error', PACKED_VALUES, ...dynamic, ...syntax],
    },
  };
}

function library(lib) {
  const before = ORDER.slice(0, ORDER.indexOf(lib));
  // The platform knows no insurance.
  const allowed = lib.startsWith('platform/') ? before.filter((other) => !other.startsWith('rules/')) : before;
  if (lib === 'ledger') allowed.push('migrations');
  const patterns = [BY_NAME, ban(`^#(?!(${allowed.join('|')})$)`, `${lib} may import: ${allowed.join(', ')}.`)];
  if (PURE.includes(lib)) patterns.push(ban(`^(?![.#]|(${PURE_PACKAGES})$)`, 'A pure library has no I/O.'));
  if (['platform/tables', 'platform/terminal', 'book/intake'].includes(lib)) patterns.push(NO_NEST);
  return ring([`libs/${lib}/**`], patterns);
}

export default defineConfig(
  { ignores: ['dist', 'coverage', '.retro', '.retro-demo', 'apps/console/src/{schema.d,declared}.ts'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{apps,libs,migrations}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: {
      parserOptions: {
        project: ['./tsconfig.json', './apps/console/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // It takes a value that only a decorator reads for unused.
      'no-useless-assignment': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
    },
  },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended], languageOptions: { globals: globals.jest } },
  { files: ['{apps,libs}/**'], rules: { 'no-nested-ternary': 'error' } },
  ...ORDER.map(library),
  {
    files: PURE.map((lib) => `libs/${lib}/**`),
    rules: { 'no-restricted-globals': ['error', 'Date', 'process', 'performance', 'fetch', 'console', 'setTimeout'] },
  },
  ring(
    ['apps/**'],
    [BY_NAME, ban('^(pg|typeorm|bullmq|ioredis|#platform/database)$', 'A door sends commands and queries.')],
  ),
  ring(['apps/library/**'], [BY_NAME, ban('^(@nestjs/|#(?!core$|rules/))', 'The library is pure.')]),
  // Not BY_NAME, as the console has folders of its own that are called as libraries are.
  ring(
    ['apps/console/**'],
    [ban('^#|^(\\.\\./)+([a-z-]+/)*(src|libs|apps|migrations)/', 'The console uses the public API alone.')],
  ),
  ring(['migrations/**'], [ban('^(#|\\.\\./)', 'A released migration must not change with the code.')]),
);
