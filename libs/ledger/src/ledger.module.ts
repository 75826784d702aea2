import { type DynamicModule, Module } from '@nestjs/common';
import { CqrsModule } from '@nestjs/cqrs';
import { access, Token } from '#access';
import { adjustments } from '#adjustments';
import { agenda } from '#agenda';
import { audit } from '#audit';
import { capital } from '#capital';
import { cash } from '#cash';
import { contracts } from '#contracts';
import { Database, type Schema } from '#database';
import { documents } from '#documents';
import {
  Catalog,
  type Contribution,
  EventStore,
  ExportEventsHandler,
  RebuildReadModelsHandler,
  RestoreEventsHandler,
  VerifyLedgerHandler,
} from '#event-store';
import { invoicing } from '#invoicing';
import { Jobs, ListJobsHandler, REDIS_URL, RetryJobHandler } from '#jobs';
import { journal } from '#journal';
import { losses } from '#losses';
import { MIGRATIONS } from '#migrations';
import { quotes } from '#quotes';
import { Run, runs } from '#runs';
import { settings } from '#settings';
import { Threads } from '#threads';
import { Endpoint, webhooks } from '#webhooks';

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
};

/** Projections run in this order. */
const PARTS = [
  platform,
  settings,
  contracts,
  losses,
  adjustments,
  invoicing,
  runs,
  cash,
  journal,
  webhooks,
  quotes,
  capital,
  documents,
  audit,
  agenda,
  access,
];

export const SCHEMA: Schema = { migrations: MIGRATIONS, entities: [Run, Token, Endpoint] };

@Module({})
export class LedgerModule {
  static on(database: Database, redisUrl: string | undefined): DynamicModule {
    return {
      module: LedgerModule,
      imports: [CqrsModule.forRoot()],
      providers: [
        { provide: Database, useValue: database },
        { provide: Catalog, useValue: new Catalog(PARTS) },
        { provide: Threads, useValue: new Threads() },
        { provide: REDIS_URL, useFactory: () => redisUrl },
        ...PARTS.flatMap(({ providers = [] }) => providers),
      ],
    };
  }
}
