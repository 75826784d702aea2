import { type IQueryHandler, QueryBus, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { query } from '#platform/operations';
import { RecomputeAdjustments } from '#book/adjustments';
import { flagSchema, plural, strict } from '#core';
import { Ask, headSchema, type Verification, verificationSchema, VerifyLedger } from '#platform/event-store';
import { indent } from '#platform/terminal';

const verifyOptions = strict({ head: headSchema.optional(), recompute: flagSchema.optional() });

/** The checks of the log, and with `recompute` those of the figures too. */
export class Verify extends Ask<z.output<typeof verifyOptions>, Verification> {}

@QueryHandler(Verify)
export class VerifyHandler implements IQueryHandler<Verify> {
  constructor(private readonly queries: QueryBus) {}

  async execute({ input: { head, recompute } }: Verify): Promise<Verification> {
    // The first keeps PostgreSQL busy, and the second this process.
    const [verified, recomputed] = await Promise.all([
      this.queries.execute(new VerifyLedger({ head })),
      recompute ? this.queries.execute(new RecomputeAdjustments({})) : undefined,
    ]);
    if (!recomputed) return verified;
    const { adjustments, differences } = recomputed;
    const check = {
      name: `Rating the ${adjustments} stored adjustments again gives the same figures`,
      faults: differences,
    };
    return { ...verified, ok: verified.ok && differences.length === 0, checks: [...verified.checks, check] };
  }
}

function printVerification({ ok, checks, events, head }: Verification): string[] {
  return [
    ...checks.flatMap(({ name, faults }) => [
      `${faults.length === 0 ? 'ok    ' : 'FAILED'}  ${name}`,
      ...indent(faults),
    ]),
    `${ok ? 'Verified' : 'Not verified'}: ${plural(events, 'event')}. Head hash: ${head}`,
  ];
}

export const verifyQueries = [
  query({
    name: 'verify',
    summary: 'Check the hash chain and the invariants',
    route: 'GET /v1/verify',
    input: verifyOptions,
    fields: {
      head: { value: 'hash', help: 'Also check that the chain still holds a head hash saved earlier' },
      recompute: { help: 'Also rate every stored adjustment again from its inputs' },
    },
    result: verificationSchema,
    request: (options) => new Verify(options),
    cli: {
      usage: 'verify',
      section: 'Operate',
      examples: ['--recompute'],
      print: printVerification,
      failed: ({ ok }) => !ok,
    },
  }),
];
