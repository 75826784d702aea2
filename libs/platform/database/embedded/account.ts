import { execFileSync } from 'node:child_process';
import { chownSync, statSync } from 'node:fs';

/** The user that the server runs as, when that is not the current one. */
export interface Account {
  uid: number;
  gid: number;
}

const NOBODY = { uid: 65534, gid: 65534 };

/** PostgreSQL refuses to run as root, so root borrows the folder's owner, or else `postgres` or `nobody`. */
export function accountFor(folder: string): Account | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const { uid, gid } = statSync(folder);
  if (uid !== 0) return { uid, gid };
  const id = (flag: string): number =>
    Number(execFileSync('id', [flag, 'postgres'], { stdio: ['ignore', 'pipe', 'ignore'] }));
  try {
    return { uid: id('-u'), gid: id('-g') };
  } catch {
    return NOBODY;
  }
}

export function handOver(account: Account | undefined, ...paths: string[]): void {
  if (account) for (const path of paths) chownSync(path, account.uid, account.gid);
}

/**
 * How a program that is started in the cluster's folder names that folder.
 * The borrowed user may have no way to it from the top, as under /root, but can keep the directory that it starts in.
 */
export function clusterPath(cluster: string, account: Account | undefined): string {
  return account && process.platform === 'linux' ? '/proc/self/cwd' : cluster;
}
