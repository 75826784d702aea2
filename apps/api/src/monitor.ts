import { randomUUID } from 'node:crypto';
import type { RequestHandler } from 'express';
import { collectDefaultMetrics, Gauge, Histogram, Registry } from 'prom-client';
import type { QueueState } from '#platform/jobs';
import type { Log } from './options.js';
import type { SignedRequest } from './route.js';

/** What an operator sees of the server: a log line for each request, and metrics. */
export class Monitor {
  /** Set once the server has been told to stop. */
  draining = false;
  private readonly registry = new Registry();
  private readonly own = { registers: [this.registry] };
  private readonly requests = new Histogram({
    ...this.own,
    name: 'retro_request_seconds',
    help: 'How long requests take',
    labelNames: ['method', 'route', 'status'],
  });
  private readonly depth = new Gauge({
    ...this.own,
    name: 'retro_queue_depth',
    help: 'Jobs that are owed',
    labelNames: ['kind', 'state'],
  });
  private readonly age = new Gauge({
    ...this.own,
    name: 'retro_oldest_work_seconds',
    help: 'The age of the oldest job that is owed and has not failed',
    labelNames: ['kind'],
  });
  private collecting = false;

  /** It logs the route and not the address, which may hold a secret or a name. */
  watch(log: Log): RequestHandler {
    return (request, response, next) => {
      const signed = request as SignedRequest;
      const stop = this.requests.startTimer();
      signed.requestId = /^[\w.-]{1,100}$/.exec(request.get('X-Request-Id') ?? '')?.[0] ?? randomUUID();
      response.set('X-Request-Id', signed.requestId).once('close', () => {
        const labels = {
          method: request.method,
          route: (request.route as { path?: string } | undefined)?.path ?? 'other',
          status: response.statusCode,
        };
        const milliseconds = Math.round(1000 * stop(labels));
        if (/^\/(health|metrics)/.test(labels.route) && labels.status === 200) return;
        log.info(
          {
            requestId: signed.requestId,
            ...labels,
            milliseconds,
            actor: (signed as Partial<SignedRequest>).principal?.name,
          },
          'Request',
        );
      });
      next();
    };
  }

  async metrics(queues: readonly QueueState[]): Promise<{ type: string; text: string }> {
    if (!this.collecting) collectDefaultMetrics({ register: this.registry });
    this.collecting = true;
    for (const { kind, oldestSeconds, ...counts } of queues) {
      for (const [state, count] of Object.entries(counts)) this.depth.set({ kind, state }, count);
      this.age.set({ kind }, oldestSeconds);
    }
    return { type: this.registry.contentType, text: await this.registry.metrics() };
  }
}
