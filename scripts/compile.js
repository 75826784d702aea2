// Compiles the source into dist, file by file. That needs no types, which `npm run typecheck` checks.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { transformFile } from '@swc/core';
import { JSC } from './swc-options.js';

const FOLDERS = ['libs', 'migrations', 'apps/api', 'apps/cli', 'apps/library', 'apps/worker'];

async function compile(source) {
  const target = join('dist', source.replace(/ts$/, 'js'));
  const { code, map } = await transformFile(source, {
    jsc: JSC,
    sourceMaps: true,
    inlineSourcesContent: false,
    sourceFileName: relative(dirname(target), source),
  });
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, `${code}\n//# sourceMappingURL=${basename(target)}.map\n`);
  writeFileSync(`${target}.map`, map);
}

rmSync('dist', { recursive: true, force: true });
const files = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name)));
await Promise.all(files.filter((file) => file.endsWith('.ts') && !file.endsWith('.d.ts')).map(compile));
