import { FactWithdrawn, readContract, standingFacts, streamOf } from '#book/contracts';
import { daySchema, Findings, quote, reasonSchema, Refusal, strict } from '#core';
import { NOW } from '#platform/event-store';
import { identifier } from '#rules/rating';
import { refuseIfSettledOn } from './settled.js';
import { undoOperation } from './undo.js';
import { adjustmentsToTakeBack, undone } from './undone.js';

export const withdrawFact = undoOperation({
  name: 'withdrawFact',
  summary: 'Withdraw a fact that was reported in error',
  route: 'POST /v1/contracts/:contract/facts/withdraw',
  role: 'analyst',
  params: { contract: identifier },
  input: strict({
    name: identifier,
    date: daySchema.describe('The day that it was reported for'),
    reason: reasonSchema,
  }),
  describe: ({ contract, name, date }) => `Withdraw ${name} of ${date} from ${contract}`,
  async perform(tx, { contract, name, date, reason }) {
    const view = { sql: tx.sql, position: NOW };
    const state = await readContract(view, contract);
    const facts = (await standingFacts(view, [contract])).get(contract) ?? [];
    const fact = facts.find((each) => each.name === name && each.date === date);
    if (!fact)
      throw new Refusal('not-found', `${contract} has no fact ${quote(name)} on ${date}. List them with retro facts.`);
    await refuseIfSettledOn(view, [state], [fact.position]);
    await tx.append([FactWithdrawn.of(streamOf(contract), { name, date }, { effective: date, reason })]);
    const findings = new Findings('invalid-change');
    const adjustments = await adjustmentsToTakeBack(tx, [contract], findings);
    return undone(`${name} of ${date} no longer counts. A period that needs it waits for another.`, {
      adjustments,
      findings,
    });
  },
  cli: {
    usage: 'withdraw fact <contract> <name>',
    examples: ['WC-1 payroll --date 2025-06-30 --reason "Of another insured"'],
  },
  console: {
    on: 'fact',
    label: 'Withdraw',
    about: 'A period that needs {name} of {date} will wait for another, and the next run takes back what it billed.',
    taken: ['name', 'date'],
  },
});
