import { type DynamicModule, Module } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { access, Token } from '#oversight/access';
import { adjustments } from '#book/adjustments';
import { agenda } from '#oversight/agenda';
import { audit } from '#oversight/audit';
import { capital } from '#oversight/capital';
import { cash } from '#finance/cash';
import { contracts } from '#book/contracts';
import { Database, type Schema } from '#platform/database';
import { documents } from '#finance/documents';
import {
  backupOperations,
  Catalog,
  type Contribution,
  EventStore,
  ExportEventsHandler,
  rebuildOperations,
  RebuildReadModelsHandler,
  RestoreEventsHandler,
  VerifyLedgerHandler,
} from '#platform/event-store';
import { invoicing } from '#finance/invoicing';
import { jobOperations, Jobs, ListJobsHandler, REDIS_URL, RetryJobHandler, Threads } from '#platform/jobs';
import { journal } from '#finance/journal';
import { losses } from '#book/losses';
import { MIGRATIONS } from '#migrations';
import { calculators } from '#oversight/calculators';
import { Run, runs } from '#finance/runs';
import { requests } from '#book/requests';
import { undoing } from '#finance/undoing';
import { settings } from '#book/settings';
import { delivery, Endpoint } from '#finance/delivery';
import { mail, SMTP_URL } from '#finance/mail';
import type { Operation } from '#platform/operations';

const platform: Contribution = {
  providers: [
    EventStore,
    VerifyLedgerHandler,
    RebuildReadModelsHandler,
    ExportEventsHandler,
    RestoreEventsHandler,
    Jobs,
    ListJobsHandler,
    RetryJobHandler,
  ],
  operations: [...rebuildOperations, ...backupOperations, ...jobOperations],
};

/** Projections run in this order. */
const PARTS = [
  platform,
  settings,
  requests,
  contracts,
  losses,
  adjustments,
  invoicing,
  runs,
  cash,
  journal,
  undoing,
  delivery,
  calculators,
  capital,
  documents,
  mail,
  audit,
  agenda,
  access,
];

export const OPERATIONS: Operation[] = PARTS.flatMap(({ operations = [] }) => operations);

export function operationNamed(name: string): Operation {
  const found = OPERATIONS.find((operation) => operation.name === name);
  if (!found) throw new Error(`No operation is declared as ${name}.`);
  return found;
}

export const SCHEMA: Schema = { migrations: MIGRATIONS, entities: [Run, Token, Endpoint] };

@Module({})
export class LedgerModule {
  static on(database: Database, { redisUrl, smtpUrl }: { redisUrl?: string; smtpUrl?: string }): DynamicModule {
    return {
      module: LedgerModule,
      imports: [CqrsModule.forRoot()],
      providers: [
        { provide: Database, useValue: database },
        { provide: Catalog, useValue: new Catalog(PARTS) },
        { provide: Threads, useValue: new Threads() },
        { provide: REDIS_URL, useFactory: () => redisUrl },
        { provide: SMTP_URL, useFactory: () => smtpUrl },
        ...PARTS.flatMap(({ providers = [] }) => providers),
      ],
    };
  }
}
