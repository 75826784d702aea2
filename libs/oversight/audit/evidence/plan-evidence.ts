import { randomInt } from 'node:crypto';
import { type IQueryHandler, QueryHandler } from '@nestjs/cqrs';
import type { z } from 'zod';
import { counting } from '#book/adjustments';
import { daySchema, line, plural, Refusal, strict } from '#core';
import { chosenDocuments, documentChoice, isOneChoice } from '#finance/invoicing';
import { Ask, EventStore, knownAtSchema } from '#platform/event-store';
import { drawSample, type Manifest } from './manifest.js';

const MAX_DOCUMENTS = 1000;

export const evidenceInput = strict({
  ...documentChoice,
  sample: counting.optional().describe('So many documents, drawn at random from those chosen, or from all'),
  seed: line(100).optional().describe('The same seed draws the same sample. The default is a new one'),
  from: daySchema.optional().describe('Only those issued on or after this day'),
  to: daySchema.optional().describe('Only those issued on or before this day'),
  knownAt: knownAtSchema,
})
  .refine(
    (input) => isOneChoice(input) || (input.sample !== undefined && isOneChoice({ ...input, all: true })),
    'Give document numbers, or --run, --all or --sample.',
  )
  .refine(
    ({ sample, seed }) => seed === undefined || sample !== undefined,
    'A seed is for a sample. Give --sample too.',
  );

export interface Plan extends Pick<Manifest, 'head' | 'sample'> {
  numbers: number[];
}

/** Which documents a pack holds, and the end of the log that it is read from. */
export class PlanEvidence extends Ask<z.output<typeof evidenceInput>, Plan> {}

@QueryHandler(PlanEvidence)
export class PlanEvidenceHandler implements IQueryHandler<PlanEvidence> {
  constructor(private readonly store: EventStore) {}

  execute({ input }: PlanEvidence): Promise<Plan> {
    const { sample: size, seed = String(randomInt(1_000_000_000)), from, to } = input;
    return this.store.read(input.knownAt, async (view) => {
      const population = (await chosenDocuments(view, input))
        .filter(({ issued }) => issued >= (from ?? issued) && issued <= (to ?? issued))
        .map(({ number }) => number);
      if (population.length === 0) throw new Refusal('not-found', 'No document fits. List them with retro invoices.');
      const sample = size === undefined ? undefined : { seed, size, population };
      const numbers = sample ? drawSample(sample) : population;
      if (numbers.length > MAX_DOCUMENTS)
        throw new Refusal(
          'too-large',
          `A pack holds at most ${plural(MAX_DOCUMENTS, 'document')}. Take a sample, or fewer days.`,
        );
      const head = await view.sql.first<Plan['head']>(
        'SELECT position, hash, recorded_at AS "recordedAt" FROM events WHERE position <= $1 ORDER BY position DESC LIMIT 1',
        [view.position],
      );
      return { head: head!, sample, numbers };
    });
  }
}
