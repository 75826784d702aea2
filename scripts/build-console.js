// Types the console's client from the OpenAPI document, and bundles the console.
import { writeFileSync } from 'node:fs';
import openapiTS, { astToString } from 'openapi-typescript';
import { build } from 'vite';
import { describeApi } from '../dist/apps/api/src/index.js';

const document = JSON.parse(JSON.stringify(await describeApi()));
writeFileSync('apps/console/src/schema.d.ts', astToString(await openapiTS(document, { defaultNonNullable: false })));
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
