import { readCourses } from '#book/adjustments';
import {
  ContractWithdrawn,
  FactWithdrawn,
  linkedTo,
  lookUpContract,
  readLinked,
  standingFacts,
  streamOf,
} from '#book/contracts';
import { ClaimIncluded, readExclusions, readValuations, withdrawValuations } from '#book/losses';
import { Findings, reasonSchema, Refusal, strict } from '#core';
import { type NewEvent, NOW, type View } from '#platform/event-store';
import { identifier } from '#rules/rating';
import { undoOperation } from './undo.js';
import { nothingToDo, takeBackNow, undone } from './undone.js';

/** A contract that is recorded under the same id must start with none of these. */
async function factsAndExclusionsOf(view: View, id: string, reason: string): Promise<NewEvent[]> {
  const facts = (await standingFacts(view, [id])).get(id) ?? [];
  const words = (await readExclusions(view, [id])).get(id) ?? [];
  const lastWords = new Map(words.map((each) => [JSON.stringify([each.claim, each.policy]), each]));
  const excluded = [...lastWords.values()].filter((each) => each.reason !== null);
  return [
    ...facts.map(({ name, date }) => FactWithdrawn.of(streamOf(id), { name, date }, { effective: date, reason })),
    ...excluded.map(({ claim, policy }) =>
      ClaimIncluded.of(streamOf(id), { claim, policy: policy ?? undefined }, { reason }),
    ),
  ];
}

export const withdrawContract = undoOperation({
  name: 'withdrawContract',
  summary: 'Withdraw a contract that was recorded in error, and cancel all that it billed',
  route: 'POST /v1/contracts/:contract/withdraw',
  role: 'analyst',
  params: { contract: identifier },
  input: strict({ reason: reasonSchema }),
  describe: ({ contract }) => `Withdraw the contract ${contract}`,
  async perform(tx, { contract, reason }, issuer) {
    const view = { sql: tx.sql, position: NOW };
    if ((await lookUpContract(view, contract)).withdrawn) return nothingToDo(`${contract} is withdrawn already.`);
    const readers = [...(await readLinked(view))]
      .filter(([, state]) => linkedTo(state).includes(contract))
      .map(([id]) => id);
    if (readers.length > 0) {
      const message = `${contract} is read by ${readers.join(', ')}. Endorse those so that they do not, or withdraw them first.`;
      throw new Refusal('invalid-change', message);
    }

    const findings = new Findings('invalid-change');
    const adjustments = (await readCourses(view, [contract])).get(contract) ?? [];
    const documents = await takeBackNow(tx, issuer, adjustments, reason);
    await withdrawValuations(tx, (await readValuations(view, [contract])).get(contract) ?? [], reason, findings);
    await tx.append([
      ...(await factsAndExclusionsOf(view, contract, reason)),
      ContractWithdrawn.of(streamOf(contract), {}, { reason }),
    ]);
    return undone(`${contract} is withdrawn, with its losses. Its id can be recorded again.`, {
      adjustments,
      documents,
      findings,
    });
  },
  cli: { usage: 'withdraw contract <contract>', examples: ['WC-1 --reason "Recorded in the wrong currency"'] },
  console: {
    on: 'contract',
    label: 'Withdraw the contract',
    about:
      'For a contract that was recorded in error. All that {id} billed here is cancelled at once, and its losses no longer count.',
  },
});
