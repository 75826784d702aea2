import { z } from 'zod';
import type { ApiOptions } from '#apps/api';
import { line, parseInput } from '#core';

const isOrigin = (text: string): boolean => URL.canParse(text) && /^https?:\/\/[^/@?#]+\/?$/.test(text);
const isIssuer = (text: string): boolean =>
  URL.canParse(text) && /^(https:\/\/|http:\/\/(127\.0\.0\.1|localhost|\[::1\])(:\d+)?(\/|$))/.test(text);
const whole = (most: number): z.ZodType<number | undefined> =>
  z.coerce.number(`Give a whole number from 0 to ${most}.`).int().min(0).max(most).optional();

const serving = z
  .object({
    RETRO_PUBLIC_URL: z
      .string()
      .refine(isOrigin, 'Give a scheme and a host, such as https://retro.example.com.')
      .optional(),
    RETRO_OIDC_ISSUER: z.string().refine(isIssuer, "Give the provider's https URL.").optional(),
    RETRO_OIDC_CLIENT_ID: line(500).optional(),
    RETRO_OIDC_CLIENT_SECRET: line(2000).optional(),
    RETRO_PROXIES: whole(10),
    RETRO_RATE_LIMIT: whole(10_000_000),
  })
  .refine(
    (env) => !env.RETRO_OIDC_ISSUER === !env.RETRO_OIDC_CLIENT_ID,
    'Set both RETRO_OIDC_ISSUER and RETRO_OIDC_CLIENT_ID, or neither.',
  );

/** Checked before anything starts. A variable that is empty is not set. */
export function fromEnvironment<T>(schema: z.ZodType<T>): T {
  return parseInput(schema, Object.fromEntries(Object.entries(process.env).filter(([, value]) => value)));
}

export function servingOptions(): Omit<ApiOptions, 'port' | 'host' | 'log'> {
  const env = fromEnvironment(serving);
  const issuer = env.RETRO_OIDC_ISSUER;
  return {
    publicUrl: env.RETRO_PUBLIC_URL?.replace(/\/$/, ''),
    openId:
      issuer === undefined
        ? undefined
        : { issuer, clientId: env.RETRO_OIDC_CLIENT_ID!, clientSecret: env.RETRO_OIDC_CLIENT_SECRET },
    proxies: env.RETRO_PROXIES,
    rateLimit: env.RETRO_RATE_LIMIT,
  };
}
