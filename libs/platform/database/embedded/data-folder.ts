import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { messageOf, Refusal } from '#core';
import { type Account, accountFor, clusterPath, handOver } from './account.js';
import { binariesFor } from './binaries.js';

export const USER = 'retro';
const DRAFT = 'creating-';
const ABANDONED_AFTER_MS = 3_600_000;

export interface DataFolder {
  cluster: string;
  log: string;
  password: string;
  account?: Account;
  /** Tells this folder's server from any other, even from that of a copy of the folder. */
  mark: string;
}

export async function openDataFolder(path: string): Promise<DataFolder> {
  const home = resolve(path, 'postgres');
  try {
    if (!existsSync(home)) await create(resolve(path), home);
    const cluster = join(home, 'data');
    const { dev, ino } = statSync(cluster);
    const password = readFileSync(join(home, 'password'), 'utf8');
    return {
      cluster,
      log: join(home, 'server.log'),
      password,
      account: accountFor(cluster),
      mark: `retro-${dev}-${ino}`,
    };
  } catch (cause) {
    if (cause instanceof Refusal) throw cause;
    throw new Error(`The data folder ${path} cannot be used: ${messageOf(cause)}. Give another with --data.`, {
      cause,
    });
  }
}

/** Made under another name and then renamed, so that a killed or a second process never meets half a cluster. */
async function create(folder: string, home: string): Promise<void> {
  mkdirSync(folder, { recursive: true });
  for (const name of readdirSync(folder).filter((each) => each.startsWith(DRAFT))) {
    const age = Date.now() - (statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Date.now());
    if (age > ABANDONED_AFTER_MS && existsSync(join(folder, name, 'password')))
      rmSync(join(folder, name), { recursive: true, force: true });
  }
  const account = accountFor(folder);
  const draft = mkdtempSync(join(folder, DRAFT));
  const cluster = join(draft, 'data');
  const password = join(draft, 'password');
  try {
    mkdirSync(cluster, { mode: 0o700 });
    writeFileSync(password, randomBytes(24).toString('hex'), { mode: 0o600, flush: true });
    handOver(account, draft, cluster, password);
    const options = [
      '--encoding=UTF8',
      '--locale=C',
      '--auth=scram-sha-256',
      `--username=${USER}`,
      '--pwfile=../password',
    ];
    await promisify(execFile)(binariesFor(account)('initdb'), ['-D', clusterPath(cluster, account), ...options], {
      ...account,
      cwd: cluster,
      env: serverEnvironment(),
    });
    renameSync(draft, home);
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (!existsSync(home)) throw error;
  }
}

/** Without the user's PG* settings, which are meant for some other server. */
export function serverEnvironment(): NodeJS.ProcessEnv {
  const { PATH, SystemRoot } = process.env;
  return { PATH, SystemRoot, LC_ALL: 'C', TZ: 'UTC' };
}
