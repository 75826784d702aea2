import { isDeepStrictEqual } from 'node:util';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { fileOptions, readPlanFiles } from '#book/intake';
import { Findings, plural, reasonSchema, strict, warningSchema } from '#core';
import { EventStore, type NewEvent, NOW, Write } from '#platform/event-store';
import { fileImport } from '#platform/operations';
import type { Source } from '#platform/tables';
import { FILE_FIELDS } from '../file-fields.js';
import { PLANS_STREAM, PlanSaved, readPlans } from './saved-plans.js';

const planImportOptions = strict({ encoding: fileOptions.encoding, reason: reasonSchema.optional() });

const planImportSchema = z.object({
  dryRun: z.boolean(),
  saved: z.number(),
  revised: z.number(),
  unchanged: z.number(),
  warnings: z.array(warningSchema),
});
type PlanImport = z.output<typeof planImportSchema>;

export class ImportPlans extends Write<z.output<typeof planImportOptions> & { sources: Source[] }, PlanImport> {}

@CommandHandler(ImportPlans)
export class ImportPlansHandler implements ICommandHandler<ImportPlans> {
  constructor(private readonly store: EventStore) {}

  async execute({ input, author }: ImportPlans): Promise<PlanImport> {
    const reading = new Findings('invalid-plans');
    const read = await readPlanFiles(input.sources, input, reading);
    reading.refuseIfFaulty();

    return this.store.write(author, async (tx) => {
      const findings = new Findings('invalid-plans');
      tx.dependOn([PLANS_STREAM]);
      const { versions, offered } = await readPlans({ sql: tx.sql, position: NOW });
      const events: NewEvent[] = [];
      let revised = 0;
      for (const { plan, source } of read) {
        const current = offered.get(plan.name);
        if (current && isDeepStrictEqual(current, { ...plan, version: current.version })) continue;
        if (current) {
          revised += 1;
          const message =
            'A plan was revised. The contracts that copied it keep their copy, until they are endorsed with it.';
          findings.warn('plan-revised', message, { message: plan.name });
        }
        const version = (versions.get(plan.name)?.length ?? 0) + 1;
        events.push(PlanSaved.of(PLANS_STREAM, { plan: { ...plan, version }, source }, { reason: input.reason }));
      }
      await tx.append(events);
      const counts = { saved: events.length - revised, revised, unchanged: read.length - events.length };
      return { dryRun: author.dryRun === true, ...counts, warnings: findings.warnings };
    });
  }
}

export const planImportOperations = [
  fileImport({
    name: 'importPlans',
    of: 'plans',
    summary: 'Save plans, which are lines that contracts can share, from JSON',
    role: 'analyst',
    input: planImportOptions,
    fields: { encoding: FILE_FIELDS.encoding },
    result: planImportSchema,
    request: (input, author) => new ImportPlans(input, author),
    cli: {
      examples: ['examples/plans/claim-fees.json'],
      print: ({ saved, revised, unchanged }) => [
        `${plural(saved, 'plan')} saved, ${revised} revised, ${unchanged} unchanged.`,
      ],
    },
    console: {
      label: 'Plans',
      outcome: {
        text: 'Plans: {saved} new, {revised} revised, {unchanged} unchanged.',
        next: { to: '/plans', label: 'Go to plans' },
      },
    },
  }),
];
