import { spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, readlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Refusal } from '#core';
import { handOver } from './account.js';
import type { DataFolder } from './data-folder.js';

const BUSY = 1;

/** Where the folder's server was last started, and whether it could take the lock. */
interface Holder {
  place: string;
  isLocked: boolean;
}

/** Processes that agree on this see each other's ids and ports. A container has its own. */
function placeOfThis(): string {
  try {
    const boot = readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim();
    return [boot, readlinkSync('/proc/self/ns/pid'), readlinkSync('/proc/self/ns/net')].join(' ');
  } catch {
    return process.platform;
  }
}

const pathOf = ({ cluster }: DataFolder): string => join(dirname(cluster), 'server.lock');

function holderOf(folder: DataFolder): Holder | undefined {
  try {
    return JSON.parse(readFileSync(pathOf(folder), 'utf8')) as Holder;
  } catch {
    return undefined;
  }
}

export function isElsewhere(folder: DataFolder): boolean {
  return (holderOf(folder)?.place ?? placeOfThis()) !== placeOfThis();
}

export function inUseElsewhere({ cluster }: DataFolder, more = ''): Refusal {
  return new Refusal(
    'folder-in-use',
    `The data folder ${dirname(dirname(cluster))} is in use in another container or on another machine. To share a ledger, run PostgreSQL and set DATABASE_URL.${more}`,
  );
}

/**
 * Takes the kernel's lock on the folder, which holds across containers where a process id does not. It gives an open file,
 * or nothing if another has the lock. A server that inherits the file holds the lock until its last process has ended.
 */
export function lockFolder(folder: DataFolder): number | undefined {
  const path = pathOf(folder);
  const file = openSync(path, 'a+', 0o600);
  try {
    // Node cannot lock a file. The lock belongs to the open file, so it outlives the program that takes it.
    const { status } = spawnSync('flock', ['-n', '3'], { stdio: ['ignore', 'ignore', 'ignore', file] });
    if (status === BUSY) {
      closeSync(file);
      return undefined;
    }
    const isLocked = status === 0;
    const pidFile = join(folder.cluster, 'postmaster.pid');
    // Where either side has no lock, as on macOS and Windows, nothing tells a live server from one that crashed.
    if (isElsewhere(folder) && !(isLocked && holderOf(folder)!.isLocked) && existsSync(pidFile))
      throw inUseElsewhere(folder, ` If nothing uses it any more, remove ${pidFile}.`);
    writeFileSync(path, JSON.stringify({ place: placeOfThis(), isLocked } satisfies Holder));
    handOver(folder.account, path);
    return file;
  } catch (error) {
    closeSync(file);
    throw error;
  }
}
