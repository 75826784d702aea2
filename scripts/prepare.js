// Installs and builds when needed, so that `npm start` and `npm test` work on a fresh clone.
// As npm's own "prepare" step, which packing and installing from git run, it only builds.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

function changedAt(path) {
  if (!existsSync(path)) return 0;
  const stat = statSync(path);
  const inside = stat.isDirectory() ? readdirSync(path).map((name) => changedAt(join(path, name))) : [];
  return Math.max(stat.mtimeMs, ...inside);
}

function npm(what, ...args) {
  console.error(what);
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, ...args], { stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

if (
  process.env.npm_lifecycle_event !== 'prepare' &&
  changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')
) {
  npm('Installing dependencies...', 'ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error');
}

const sources = ['apps', 'libs', 'migrations', 'scripts', 'tsconfig.json', 'package-lock.json'];
const stale = changedAt('dist/.built') < Math.max(...sources.map(changedAt));
if (stale && existsSync('node_modules/typescript')) npm('Building...', 'run', '--silent', 'build');
