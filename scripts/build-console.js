// Takes the console's types, roles, forms and terms from the OpenAPI document, and bundles the console.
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
writeFileSync(
  'apps/console/src/declared.ts',
  `// Written by scripts/build-console.js.
import type { Offer } from './offer';
import type { TermCatalogue } from './pages/terms/cell-forms';

export const ROLE_OF = ${JSON.stringify(roles, null, 2)} as const;

export type Place = ${[...new Set(offers.map(({ on }) => JSON.stringify(on)))].join(' | ')};

export const OFFERS: Offer[] = ${JSON.stringify(offers, null, 2)};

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
