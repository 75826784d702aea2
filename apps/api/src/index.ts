import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { type ArgumentMetadata, Module, type PipeTransform } from '@nestjs/common';
import { APP_GUARD, NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import express, { type NextFunction, type Request, type Response } from 'express';
import { z } from 'zod';
import { Ledger } from '#ledger';
import { termsSchema } from '#rating';
import { messageOf, parseInput } from '#refusal';
import { PROBLEM, ProblemFilter } from './problem.js';
import { BookRoutes } from './routes/book.js';
import { CapitalRoutes } from './routes/capital.js';
import { ConfiguringRoutes } from './routes/configure.js';
import { ContractRoutes } from './routes/contracts.js';
import { FinanceRoutes } from './routes/finance.js';
import { JournalRoutes } from './routes/journal.js';
import { ListRoutes } from './routes/lists.js';
import { OperatingRoutes } from './routes/operate.js';
import { PricingRoutes } from './routes/pricing.js';
import { WhyRoutes } from './routes/why.js';
import { TokenGuard } from './token.guard.js';

const TAKES_FILES = /^\/v1\/(imports\/|rate\/?$)/i;

@Module({
  controllers: [
    BookRoutes,
    ContractRoutes,
    ListRoutes,
    WhyRoutes,
    FinanceRoutes,
    JournalRoutes,
    PricingRoutes,
    CapitalRoutes,
    ConfiguringRoutes,
    OperatingRoutes,
  ],
  providers: [{ provide: APP_GUARD, useClass: TokenGuard }],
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

function describe(app: NestExpressApplication): OpenAPIObject {
  const { version } = createRequire(import.meta.url)('#package') as {
    version: string;
  };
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
  return document;
}

export interface Api {
  url: string;
  close(): Promise<void>;
}

export async function startApi(
  ledger: Ledger,
  { port, host, log }: { port: number; host: string; log: (line: string) => void },
): Promise<Api> {
  const module = { module: ApiModule, providers: [{ provide: Ledger, useValue: ledger }] };
  const app = await NestFactory.create<NestExpressApplication>(module, {
    logger: false,
    bodyParser: false,
    abortOnError: false,
  });
  const json = express.json({ limit: '1mb', type: () => true });
  app.disable('x-powered-by');
  app.use((request: Request, response: Response, next: NextFunction) => {
    response.set({ 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-store' });
    if (TAKES_FILES.test(request.path)) next();
    else json(request, response, next);
  });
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
  return {
    url: `http://${address.family === 'IPv6' ? `[${address.address}]` : address.address}:${address.port}`,
    close: () => app.close(),
  };
}
