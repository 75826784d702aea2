import { spawn, spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, statSync, writeSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { clusterPath, handOver } from './account.js';
import { binariesFor } from './binaries.js';
import { type DataFolder, serverEnvironment } from './data-folder.js';

const MAX_LOG_BYTES = 10_000_000;
const NO_SUCH_PID = '99999999';

export interface Postmaster {
  pid: number;
  port: number;
  ready: boolean;
}

function pidFileOf({ cluster }: DataFolder): string[] | undefined {
  try {
    return readFileSync(join(cluster, 'postmaster.pid'), 'utf8').split('\n');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** The folder's server, if one is running where this process can see it. */
export function findPostmaster(folder: DataFolder): Postmaster | undefined {
  const lines = pidFileOf(folder) ?? [];
  const pid = Number(lines[0]);
  if (!(pid > 0) || !exists(pid) || !runsAs(pid, folder.mark)) return undefined;
  return { pid, port: Number(lines[3]), ready: lines[7]?.trim() === 'ready' };
}

/** A dead server's number may now belong to a zombie or a stranger, which PostgreSQL would take for a live server. */
function forgetStalePid({ cluster, mark }: DataFolder): void {
  let file: number;
  try {
    file = openSync(join(cluster, 'postmaster.pid'), 'r+');
  } catch {
    return;
  }
  try {
    const [first, ...rest] = readFileSync(file, 'utf8').split('\n');
    const pid = Number(first);
    // Writing through the open file cannot touch a new server's file, and keeps PostgreSQL's own checks.
    if (pid > 0 && exists(pid) && !runsAs(pid, mark)) writeSync(file, [NO_SUCH_PID, ...rest].join('\n'), 0);
  } finally {
    closeSync(file);
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function runsAs(pid: number, mark: string): boolean {
  if (!existsSync('/proc/self/cmdline')) return true;
  try {
    return readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes(`cluster_name=${mark}\0`);
  } catch {
    return false;
  }
}

function freePort(wanted: number): Promise<number> {
  return new Promise((resolve, reject) => {
    const probe = createServer().once('error', (error) => (wanted ? resolve(freePort(0)) : reject(error)));
    probe.listen(wanted, '127.0.0.1', () => {
      const { port } = probe.address() as AddressInfo;
      probe.close(() => resolve(port));
    });
  });
}

/**
 * Starts a server that outlives this process, as others may come to share it. It takes over the folder's `lock`.
 * Returns a test of whether it has ended.
 */
export async function startPostmaster(folder: DataFolder, lock: number): Promise<() => boolean> {
  const { cluster, log, account, mark } = folder;
  forgetStalePid(folder);
  const settings = {
    // The same port each time, if it is free, so that open pools find a restarted server.
    port: await freePort(20_000 + (statSync(cluster).ino % 10_000)),
    listen_addresses: '127.0.0.1',
    unix_socket_directories: '',
    cluster_name: mark,
    max_connections: 300,
    shared_buffers: '256MB',
    max_wal_size: '4GB',
    wal_level: 'minimal',
    max_wal_senders: 0,
    log_checkpoints: 'off',
  };
  const options = Object.entries(settings).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const output = openSync(
    log,
    (statSync(log, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES ? 'w' : 'a',
    0o600,
  );
  handOver(account, log);
  const server = spawn(binariesFor(account)('postgres'), ['-D', clusterPath(cluster, account), ...options], {
    ...account,
    cwd: cluster,
    env: serverEnvironment(),
    detached: true,
    windowsHide: true,
    stdio: ['ignore', output, output, lock],
  });
  closeSync(output);
  let ended = false;
  server
    .on('error', () => (ended = true))
    .on('exit', () => (ended = true))
    .unref();
  return () => ended;
}

export function stopPostmaster({ account }: DataFolder, { pid }: Postmaster): void {
  if (process.platform === 'win32') spawnSync(binariesFor(account)('pg_ctl'), ['kill', 'INT', String(pid)]);
  else process.kill(pid, 'SIGINT');
}
