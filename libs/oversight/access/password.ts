import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';
import { z } from 'zod';

export const passwordSchema = z
  .string()
  .min(12, 'Give at least 12 characters.')
  .max(1000, 'Give at most 1,000 characters.');

/** One of OWASP's settings for scrypt: 64 MiB. It is stored with each hash, so it can be raised. */
const COST = [2 ** 16, 8, 2];

function derive(password: string, salt: string, [N, r, p]: number[]): Promise<Buffer> {
  return new Promise((resolve, reject) =>
    scrypt(password.normalize('NFKC'), salt, 32, { N, r, p, maxmem: 2 ** 28 }, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString('base64');
  return ['scrypt', COST.join(), salt, (await derive(password, salt, COST)).toString('base64')].join('$');
}

/** It takes as long when nothing is stored, so that its time does not tell which names are users. */
export async function isPassword(password: string, stored: string | null | undefined): Promise<boolean> {
  const [, cost = COST.join(), salt = '', hash] = stored?.split('$') ?? [];
  const key = await derive(password, salt, cost.split(',').map(Number));
  return hash !== undefined && timingSafeEqual(key, Buffer.from(hash, 'base64'));
}
