import type { Logger } from 'pino';
import type { OpenIdOptions } from './openid.js';

export const LOG = Symbol('LOG');
export type Log = Pick<Logger, 'info' | 'warn' | 'error'>;

export interface ApiOptions {
  port: number;
  host: string;
  log: Log;
  /** Where browsers reach the server, if not where it listens. */
  publicUrl?: string;
  openId?: OpenIdOptions;
  /** How many proxies stand before the server. */
  proxies?: number;
  /** Requests a minute from one address. */
  rateLimit?: number;
}
