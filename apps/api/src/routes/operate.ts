import { setTimeout as sleep } from 'node:timers/promises';
import { Controller, Get, Res, SetMetadata } from '@nestjs/common';
import { ApiOperation } from '@nestjs/swagger';
import type { Response } from 'express';
import { z } from 'zod';
import { Ledger } from '#ledger';
import { Monitor } from '../monitor.js';
import { Open, Reads, ROLE } from '../route.js';

const PATIENCE_MS = 2000;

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
}
