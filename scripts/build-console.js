// Takes the console's types, roles, forms, lists and terms from the OpenAPI document, and bundles the console.
import { writeFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';
import { build } from 'vite';
import { describeApi } from '../dist/apps/api/src/index.js';

const document = JSON.parse(JSON.stringify(await describeApi()));
writeFileSync('apps/console/src/schema.d.ts', astToString(await openapiTS(document, { defaultNonNullable: false })));

const writes = Object.entries(document.paths)
  .map(([path, { post }]) => ({ path, post }))
  .filter(({ post }) => post?.['x-console']);
const roles = Object.fromEntries(writes.map(({ post }) => [post.operationId, post['x-role']]));
const offers = writes.flatMap(({ path, post }) =>
  post['x-console'].forms.map((form) => ({ ...form, operation: post.operationId, path })),
);
const lists = Object.entries(document.paths)
  .filter(([, { get }]) => get?.['x-list'])
  .map(([path, { get }]) => [get.operationId, { path, ...get['x-list'] }]);
const assumptions = document.paths['/v1/assumptions'].post.requestBody.content['application/json'].schema;

// Every name of a field, a term or a setting that is written in camel case. The console puts them into words.
const names = new Set();
JSON.stringify(document, (key, value) => {
  const found = key === 'properties' ? Object.keys(value) : [key === 'name' && value];
  for (const name of found) if (/^[a-z]+[A-Z]\w*$/.test(name)) names.add(name);
  return value;
});

writeFileSync(
  'apps/console/src/declared.ts',
  `// Written by scripts/build-console.js.
import type { Offer } from './offer';
import type { Schema } from './pages/capital/schema';
import type { TermCatalogue } from './pages/terms/catalogue';
import type { DescribedList } from './parts/list/described';

export const ROLE_OF = ${JSON.stringify(roles, null, 2)} as const;

export type Place = ${[...new Set(offers.map(({ on }) => JSON.stringify(on)))].join(' | ')};

export const OFFERS: Offer[] = ${JSON.stringify(offers, null, 2)};

export const LISTS = ${JSON.stringify(Object.fromEntries(lists), null, 2)} satisfies Record<string, DescribedList>;

export const ASSUMPTIONS = ${JSON.stringify(assumptions.properties.changes)} as unknown as Schema;

export const NAMES = new Set(${JSON.stringify([...names])});

export const TERMS: TermCatalogue = ${JSON.stringify(document['x-terms'], null, 2)};
`,
);

await build({
  root: 'apps/console',
  logLevel: 'error',
  build: {
    outDir: '../../dist/console',
    emptyOutDir: true,
    reportCompressedSize: false,
    license: { fileName: 'licences.md' },
  },
});
