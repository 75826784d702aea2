import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import express, { type NextFunction, type Request, type Response, Router } from 'express';

const BUILT = join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist/console');
const NOT_A_PAGE = /^\/(v1|auth|health|metrics|assets|openapi\.json|favicon\.ico)(\/|$)/i;

/** The console's files. Every other address is one of its views, which it draws itself. */
export function serveConsole(): Router {
  return Router()
    .use(
      '/assets',
      express.static(join(BUILT, 'assets'), {
        setHeaders: (response) => response.setHeader('Cache-Control', 'max-age=31536000, immutable'),
      }),
    )
    .use((request: Request, response: Response, next: NextFunction) => {
      if (
        !['GET', 'HEAD'].includes(request.method) ||
        NOT_A_PAGE.test(request.path) ||
        request.accepts(['html', 'json']) !== 'html'
      )
        return next();
      response.sendFile('index.html', { root: BUILT, cacheControl: false });
    });
}
