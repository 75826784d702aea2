import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Param, Query, Res, SetMetadata } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { counting } from '#book/adjustments';
import {
  type Author,
  headSchema,
  type Page,
  RebuildReadModels,
  replayedSchema,
  type Verification,
  verificationSchema,
} from '#platform/event-store';
import { jobFilter, jobSchema, type JobView, ListJobs, RetryJob } from '#platform/jobs';
import { Ledger } from '#ledger';
import { flagSchema, strict } from '#core';
import { Monitor } from '../monitor.js';
import { By, Open, pageSchema, Reads, ROLE, Writes } from '../route.js';

const PATIENCE_MS = 2000;
const verifyOptions = strict({ head: headSchema.optional(), recompute: flagSchema.optional() });

@Controller()
export class OperatingRoutes {
  constructor(
    private readonly ledger: Ledger,
    private readonly monitor: Monitor,
  ) {}

  @Get()
  @SetMetadata(ROLE, 'anyone')
  @ApiOperation({ summary: 'Where things are' })
  home(): object {
    return { name: 'Retroledger', api: '/v1', openapi: '/openapi.json', health: '/health' };
  }

  @Open(Get('health/live'), '200 while the process answers', z.object({ status: z.string() }))
  live(): object {
    return { status: 'ok' };
  }

  @Open(
    Get(['health', 'health/ready']),
    '200 while the database answers and the server is not stopping, and 503 otherwise',
    z.object({ status: z.string() }),
  )
  async health(@Res() response: Response): Promise<void> {
    const answers = Promise.race([this.ledger.ping().then(() => true), sleep(PATIENCE_MS, false, { ref: false })]);
    const up = (await answers.catch(() => false)) && !this.monitor.draining;
    response.status(up ? 200 : 503).json({ status: up ? 'ok' : 'down' });
  }

  @Reads('metrics', 'Metrics for Prometheus', ['text/plain'])
  async metrics(@Res() response: Response): Promise<void> {
    const { type, text } = await this.monitor.metrics(await this.ledger.jobs.queueStates());
    response.type(type).send(text);
  }

  @Reads('v1/verify', 'Check the hash chain and the invariants', verificationSchema)
  verify(@Query({ schema: verifyOptions }) options: z.output<typeof verifyOptions>): Promise<Verification> {
    return this.ledger.verify(options);
  }

  @Writes('v1/rebuild', 'administrator', 'Rebuild every read model from the log', replayedSchema)
  rebuild(@By() author: Author): Promise<z.output<typeof replayedSchema>> {
    return this.ledger.send(new RebuildReadModels({}, author));
  }

  @Reads('v1/jobs', 'The work that is owed or has failed', pageSchema(jobSchema))
  listJobs(@Query({ schema: jobFilter }) filter: z.output<typeof jobFilter>): Promise<Page<JobView>> {
    return this.ledger.ask(new ListJobs(filter));
  }

  @Writes('v1/jobs/:id/retry', 'analyst', 'Make a failed job due again', z.object({ id: z.number() }))
  retryJob(@Param('id', { schema: counting }) id: number, @By() author: Author): Promise<{ id: number }> {
    return this.ledger.send(new RetryJob({ id }, author));
  }
}
