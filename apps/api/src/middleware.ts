import type { NestExpressApplication } from '@nestjs/platform-express';
import express, { type NextFunction, type Request, type RequestHandler, type Response } from 'express';
import { rateLimit } from 'express-rate-limit';
import helmet from 'helmet';
import { Refusal } from '#core';
import { serveConsole } from './console.js';
import type { ApiOptions } from './options.js';

const TAKES_FILES = /^\/v1\/(imports\/|(rate|first-rows)\/?$)/i;
const SIGN_INS_A_MINUTE = 60;

function limited(limit: number): RequestHandler {
  const handler: RequestHandler = (_, __, next) =>
    next(
      new Refusal(
        'too-many-requests',
        `An address may send ${limit} such requests a minute. Wait as Retry-After says.`,
      ),
    );
  return rateLimit({ windowMs: 60_000, limit, handler, standardHeaders: true, legacyHeaders: false, validate: false });
}

/** All that a request passes before it reaches a route. */
export function useMiddleware(
  app: NestExpressApplication,
  { publicUrl, proxies = 0, rateLimit: perMinute = 6000 }: ApiOptions,
): void {
  const self = ["'self'"];
  const none = ["'none'"];
  const directives = {
    defaultSrc: self,
    // The component library writes style elements. No script may be inline.
    styleSrc: [...self, "'unsafe-inline'"],
    imgSrc: [...self, 'data:'],
    objectSrc: none,
    baseUri: none,
    frameAncestors: none,
    formAction: self,
  };
  const json = express.json({ limit: '1mb', type: () => true });
  app.set('trust proxy', proxies);
  app.use(
    helmet({
      contentSecurityPolicy: { useDefaults: false, directives },
      strictTransportSecurity: publicUrl?.startsWith('https:') ? { includeSubDomains: false } : false,
    }),
  );
  app.use((_: Request, response: Response, next: NextFunction) => {
    response.set('Cache-Control', 'no-store');
    next();
  });
  app.use('/auth', limited(SIGN_INS_A_MINUTE));
  if (perMinute > 0) app.use('/v1', limited(perMinute));
  app.use(serveConsole());
  app.use((request: Request, response: Response, next: NextFunction) =>
    TAKES_FILES.test(request.path) ? next() : json(request, response, next),
  );
}
