// Usage: node scripts/check-install.js [tarball|git]. Installs the package in an empty folder, in one way or both, and uses it there.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const PROGRAM = `
import { price, rate, Refusal, type Rated } from 'retroledger';
const contract = { id: 'C', kind: 'retro', counterparty: 'X', currency: 'USD', effective: '2023-01-01', expiry: '2024-01-01', standardPremium: 100, basicPremium: 20 };
const rated: Rated = rate({ contract, claims: [{ claim: 'K', paid: '50.25', reserve: 1 }] });
const loss: number = price({ model: { observed: [1, 3] } }).expected.loss;
// @ts-expect-error The types must be real ones.
const wrong: string = price({ model: { observed: [1] } }).expected.loss;
console.log(rated.total, loss, wrong, Refusal.name, 'getMetadata' in Reflect ? 'with Nest' : 'without Nest');`;

const root = mkdtempSync(join(tmpdir(), 'retro-install-'));
chmodSync(root, 0o755);
const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

async function check(name, source) {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{"type": "module"}');
  run(folder, 'npm', 'install', '--no-audit', '--no-fund', '--loglevel=error', '--prefer-offline', source);
  const retro = join(folder, 'node_modules/.bin/retro');
  assert.match(run(folder, retro, 'demo'), /Invoices and credit notes/);
  assert.match(run(folder, retro, '--data', '.retro-demo', 'document', '8', '--json'), /invoice-8\.pdf/);

  const server = spawn(retro, ['serve', '--port', '0', '--json', '--data', '.retro-demo'], {
    cwd: folder,
    env: { ...process.env, RETRO_LOG: 'warn' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(server, 'close');
  try {
    const { url } = JSON.parse((await Promise.race([once(server.stdout, 'data'), ended]))[0]);
    const script = /src="(.+?)"/.exec(await (await fetch(url)).text())[1];
    assert.match(await (await fetch(url + script)).text(), /Sign in to Retroledger/);
    assert.ok((await (await fetch(`${url}/openapi.json`)).json()).paths['/v1/price']);
  } finally {
    server.kill();
    await ended;
  }

  console.log(`Installed from ${name}: the demo, a PDF and the console work.`);
  return folder;
}

function checkLibrary(folder) {
  writeFileSync(join(folder, 'use.ts'), PROGRAM);
  run(
    folder,
    process.execPath,
    resolve('node_modules/typescript/bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--skipLibCheck',
    'use.ts',
  );
  assert.equal(run(folder, process.execPath, 'use.js').trim(), '71.25 2 1 Refusal without Nest');
  console.log('The library works, with its types.');
}

const ways = process.argv.length > 2 ? process.argv.slice(2) : ['tarball', 'git'];
try {
  if (ways.includes('tarball')) {
    const tarball = run('.', 'npm', 'pack', '--silent', '--pack-destination', root).trim().split('\n').at(-1);
    checkLibrary(await check('npm-pack', join(root, tarball)));
  }
  if (ways.includes('git')) {
    const commit = run('.', 'git', 'rev-parse', 'HEAD').trim();
    checkLibrary(await check('git', `git+${pathToFileURL('.').href.replace(/\/$/, '')}#${commit}`));
  }
} finally {
  rmSync(root, { recursive: true, force: true });
}
