import { z } from 'zod';
import { readContract, readContracts, readLinked } from '#book/contracts';
import { readValuations, type ValuationEntry, withdrawValuations } from '#book/losses';
import { type Day, daySchema, Findings, plural, reasonSchema, Refusal, strict } from '#core';
import { NOW, type View } from '#platform/event-store';
import { identifier, linksOf } from '#rules/rating';
import { refuseIfSettledOn } from './settled.js';
import { undoOperation } from './undo.js';
import { adjustmentsToTakeBack, undone } from './undone.js';

async function refuseUnvalued(
  view: View,
  id: string,
  valuation: Day,
  history: readonly ValuationEntry[] = [],
): Promise<void> {
  const { subjects } = linksOf((await readContract(view, id)).terms);
  if (history.some((each) => each.valuation === valuation)) return;
  if (subjects.length > 0)
    throw new Refusal('invalid-input', `${id} reads the losses of its subject contracts. Name those.`);
  const days = history.map((each) => each.valuation).join(', ') || 'no day';
  throw new Refusal('not-found', `${id} is not valued on ${valuation}. It is valued on ${days}.`);
}

export const withdrawLosses = undoOperation({
  name: 'withdrawLosses',
  summary: 'Withdraw a valuation, so that its period waits for losses',
  route: 'POST /v1/losses/withdraw',
  role: 'analyst',
  input: strict({
    valuation: daySchema.describe('The day of the losses'),
    contracts: z
      .array(identifier)
      .min(1)
      .max(10_000)
      .optional()
      .describe('The default is every contract that is valued on that day'),
    reason: reasonSchema,
  }),
  fields: { contracts: { flag: 'contract', value: 'id', hint: 'Such as WC-1; WC-2. Empty for all' } },
  describe: ({ valuation, contracts }) =>
    `Withdraw the losses of ${valuation} from ${contracts?.join(', ') ?? 'all contracts'}`,
  async perform(tx, { valuation, contracts: named, reason }) {
    const view = { sql: tx.sql, position: NOW };
    const contracts = await readContracts(view, named);
    const histories = await readValuations(view, [...contracts.keys()]);
    for (const id of named ?? []) await refuseUnvalued(view, id, valuation, histories.get(id));
    const entries = [...histories.values()].flat().filter((each) => each.valuation === valuation);
    if (entries.length === 0)
      throw new Refusal('not-found', `No contract is valued on ${valuation}. Check the day with retro claims.`);
    const readers = new Map([...contracts, ...(await readLinked(view))]);
    await refuseIfSettledOn(
      view,
      [...readers.values()],
      entries.map(({ position }) => position),
    );

    const findings = new Findings('invalid-change');
    await withdrawValuations(tx, entries, reason, findings);
    const adjustments = await adjustmentsToTakeBack(
      tx,
      entries.map(({ contract }) => contract),
      findings,
    );
    const summary = `The losses of ${valuation} no longer count for ${plural(entries.length, 'contract')}. The next run takes back what was billed on them.`;
    return undone(summary, { adjustments, findings });
  },
  cli: {
    usage: 'withdraw losses',
    examples: ['--valuation 2025-06-30 --contract WC-1 --reason "Another insured\'s file"'],
  },
  console: [
    {
      on: 'valuation',
      label: 'Withdraw these losses',
      about: 'The losses of {valuation} will not count for {id}, and the next run takes back what was billed on them.',
      taken: ['valuation', 'contracts'],
    },
    {
      on: 'losses',
      label: 'Withdraw a loss run',
      about: 'The losses of that day will not count, and the next run takes back what was billed on them.',
    },
  ],
});
