// Builds everything into dist. Steps that do not depend on each other run side by side.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

async function run(...args) {
  const [status] = await once(spawn(process.execPath, args, { stdio: 'inherit' }), 'close');
  if (status !== 0) throw new Error(`${args.join(' ')} failed.`);
}

await run('scripts/compile.js');
await Promise.all([
  // Only the library's types are public.
  run(createRequire(import.meta.url).resolve('typescript/bin/tsc'), '-p', 'apps/library'),
  run('scripts/describe-commands.js').then(() => run('scripts/bundle-cli.js')),
  run('scripts/build-console.js'),
]);
chmodSync('dist/bin/retro.cjs', 0o755);
// A build that fails leaves files too, so a finished one leaves a mark of its own.
writeFileSync('dist/.built', '');
