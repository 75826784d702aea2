import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { type ArgumentMetadata, Module, type PipeTransform } from '@nestjs/common';
import { APP_GUARD, NestFactory } from '@nestjs/core';
import { ExpressAdapter, type NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, type OpenAPIObject, type RequestBodyObject, SwaggerModule } from '@nestjs/swagger';
import type { Request, Response } from 'express';
import { z } from 'zod';
import { Ledger, OPERATIONS } from '#ledger';
import { termCatalogue, termsSchema } from '#rules/rating';
import { messageOf, parseInput } from '#core';
import { AccessGuard } from './access.guard.js';
import { Cookies } from './cookies.js';
import { keepCurrent } from './keep-current.js';
import { useMiddleware } from './middleware.js';
import { Monitor } from './monitor.js';
import { OpenId } from './openid.js';
import { type ApiOptions, LOG } from './options.js';
import { PROBLEM, ProblemFilter } from './problem.js';
import { DECLARED_ROUTES } from './routes/declared.js';
import { FileRoutes } from './routes/files.js';
import { MeRoutes } from './routes/me.js';
import { OperatingRoutes } from './routes/operate.js';
import { SignInRoutes } from './routes/sign-in.js';

export type { ApiOptions } from './options.js';

const DRAIN_MS = 30_000;

@Module({
  controllers: [...DECLARED_ROUTES, FileRoutes, MeRoutes, SignInRoutes, OperatingRoutes],
  providers: [{ provide: APP_GUARD, useClass: AccessGuard }],
})
class ApiModule {}

/** The schema that documents a parameter is the one that checks it. */
const checkParameter: PipeTransform = {
  transform(value: unknown, { schema, type }: ArgumentMetadata): unknown {
    if (!schema) return value;
    if (type !== 'query') return parseInput(schema as z.ZodType, value ?? {});
    const { dryRun, fileName, ...rest } = value as Record<string, unknown>;
    return parseInput(schema as z.ZodType, rest);
  },
};

function create(
  ledger: Ledger | null,
  { publicUrl, openId, log }: Partial<ApiOptions>,
): Promise<NestExpressApplication> {
  const providers = [
    { provide: Ledger, useValue: ledger },
    { provide: Cookies, useValue: new Cookies(publicUrl) },
    { provide: OpenId, useValue: new OpenId(openId) },
    { provide: Monitor, useValue: new Monitor() },
    { provide: LOG, useValue: log ?? null },
  ];
  return NestFactory.create<NestExpressApplication>({ module: ApiModule, providers }, new ExpressAdapter(), {
    logger: false,
    bodyParser: false,
    abortOnError: false,
  });
}

function describe(app: NestExpressApplication): OpenAPIObject {
  const { version } = createRequire(import.meta.url)('#package') as { version: string };
  const config = new DocumentBuilder()
    .setTitle('Retroledger')
    .setVersion(version)
    .addBearerAuth({ type: 'http', bearerFormat: 'opaque' })
    .build();
  const document = SwaggerModule.createDocument(app, config, { operationIdFactory: (_, method) => method });
  const terms = z.toJSONSchema(termsSchema(), {
    target: 'openapi-3.0',
    io: 'input',
    unrepresentable: 'any',
  }) as typeof PROBLEM;
  document.components!.schemas = { ...document.components!.schemas, Problem: PROBLEM, ContractTerms: terms };
  // How each term is labelled and written in a cell. The console's forms are made from it.
  Object.assign(document, { 'x-terms': termCatalogue() });
  for (const { post } of Object.values(document.paths)) {
    const declared = OPERATIONS.find(({ name, kind }) => kind === 'write' && name === post?.operationId);
    // An absent body is read as an empty one.
    if (declared?.input?.safeParse({}).success) (post!.requestBody as RequestBodyObject).required = false;
  }
  return document;
}

/** The OpenAPI document, without a ledger. The build types the console's client from it. */
export async function describeApi(): Promise<OpenAPIObject> {
  return describe(await create(null, {}));
}

export interface Api {
  url: string;
  /** A one-time link that makes the first administrator, while there is none. */
  setUpUrl?: string;
  close(): Promise<void>;
}

export async function startApi(ledger: Ledger, options: ApiOptions): Promise<Api> {
  const { port, host, log, publicUrl } = options;
  const app = await create(ledger, options);
  app.use(app.get(Monitor).watch(log));
  useMiddleware(app, options);
  app.useGlobalPipes(checkParameter).useGlobalFilters(new ProblemFilter(log));
  let document: OpenAPIObject | undefined;
  app
    .getHttpAdapter()
    .getInstance()
    .get('/openapi.json', (_: Request, response: Response) => void response.json((document ??= describe(app))));
  try {
    await app.listen(port, host);
  } catch (cause) {
    throw new Error(`Cannot listen on ${host}:${port} (${messageOf(cause)}). Give another --port or --host.`, {
      cause,
    });
  }
  const address = app.getHttpServer().address() as AddressInfo;
  const url = `http://${address.family === 'IPv6' ? `[${address.address}]` : address.address}:${address.port}`;
  const origin = publicUrl ?? url;
  app.get(OpenId).origin = origin;
  const secret = await ledger.sessions.setUp();
  // After the #, the secret reaches no server's log.
  const setUpUrl = secret === undefined ? undefined : `${origin}/welcome#${secret}`;
  const stopKeeping = keepCurrent(ledger);
  return { url, setUpUrl, close: () => drain(app).finally(stopKeeping) };
}

/** Lets the requests in hand finish, but not for ever. */
async function drain(app: NestExpressApplication): Promise<void> {
  app.get(Monitor).draining = true;
  const server = app.getHttpServer();
  const timers = [
    setInterval(() => server.closeIdleConnections(), 100),
    setTimeout(() => server.closeAllConnections(), DRAIN_MS),
  ];
  await app.close().finally(() => timers.forEach(clearTimeout));
}
