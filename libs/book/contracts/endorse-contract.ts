import { isDeepStrictEqual } from 'node:util';
import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { z } from 'zod';
import { daySchema, reasonSchema, strict } from '#core';
import { EventStore, NOW, type View, Write } from '#platform/event-store';
import { checkTerms, identifier, sharersOf, type Terms, withPlanCopied } from '#rules/rating';
import { type Cli, type Terminal, write } from '#platform/operations';
import { termsFromPairs } from '#book/intake';
import { refuseSlips } from '#book/settings';
import { changeContract } from './change-contract.js';
import { ContractEndorsed, streamOf } from './contract-events.js';
import { type Change, changeSchema } from './contract-view.js';
import { readDepositPayers } from './deposit-payers.js';
import { payersIn, warnOfSimilarPayers } from './payers.js';
import { endorse, linkFaults } from './endorsement.js';
import { withoutOldPlan } from './plans/copy-plan.js';
import { readPlans } from './plans/saved-plans.js';
import { printChange } from './print-contract.js';

export const termChanges = z
  .record(z.string(), z.unknown())
  .describe('The terms that change. Null removes one, and values.NAME is one value');

export const TERM_FLAGS: Cli['flags'] = {
  set: { kind: 'pairs', value: 'term=value', help: 'A new value, written as in a contract table' },
  unset: { kind: 'list', value: 'term', help: 'A term to remove' },
};

export function termChangesFrom(terminal: Terminal): { changes: Record<string, unknown> } {
  const set = terminal.take<Record<string, string>>('set') ?? {};
  const unset = terminal.take<string[]>('unset') ?? [];
  return { changes: { ...Object.fromEntries(unset.map((term) => [term, null])), ...termsFromPairs(set) } };
}

export const endorsementInput = strict({
  changes: termChanges,
  effective: daySchema.optional().describe("The endorsement's date, for the record. The terms rate the whole period"),
  restateDeposit: z.boolean().optional().describe('The deposit was billed as the terms now say'),
  reason: reasonSchema,
});

const ONE_VALUE = 'values.';

function isStated(term: string, terms: Terms): boolean {
  return term.startsWith(ONE_VALUE) ? Object.hasOwn(terms.values ?? {}, term.slice(ONE_VALUE.length)) : term in terms;
}

/** A change named `values.fee` is to that value alone. To name a plan is to take its latest version. */
export async function endorsedTerms(
  terms: Terms,
  changes: Record<string, unknown>,
  view: View,
): Promise<ReturnType<typeof checkTerms>> {
  const plans = 'plan' in changes ? await readPlans(view) : undefined;
  const stated: Record<string, unknown> = plans ? withoutOldPlan(terms, plans) : { ...terms };
  const entries = Object.entries(changes);
  const whole = { ...stated, ...Object.fromEntries(entries.filter(([term]) => !term.startsWith(ONE_VALUE))) };
  for (const [term, value] of entries.filter(([each]) => each.startsWith(ONE_VALUE))) {
    const values = Object.entries({ ...(whole.values as object), [term.slice(ONE_VALUE.length)]: value });
    whole.values = Object.fromEntries(values.filter(([, each]) => each !== null));
  }
  const copied = plans ? withPlanCopied(whole, plans.offered) : { value: whole };
  return 'faults' in copied ? copied : checkTerms(copied.value);
}

async function movesDeposit(terms: Terms, view: View): Promise<boolean> {
  const payers = (await readDepositPayers(view, [terms.id])).get(terms.id);
  return !isDeepStrictEqual(payers, sharersOf(terms) ?? []);
}

export class EndorseContract extends Write<z.output<typeof endorsementInput> & { contract: string }, Change> {}

@CommandHandler(EndorseContract)
export class EndorseContractHandler implements ICommandHandler<EndorseContract> {
  constructor(private readonly store: EventStore) {}

  execute({
    input: { contract, changes, effective, reason, restateDeposit },
    author,
  }: EndorseContract): Promise<Change> {
    return changeContract(this.store, author, contract, async (state, findings, tx) => {
      const view = { sql: tx.sql, position: NOW };
      const checked = await endorsedTerms(state.terms, changes, view);
      const faults = 'faults' in checked ? checked.faults : [];
      const absent = Object.keys(changes).filter((term) => changes[term] === null && !isStated(term, state.terms));
      for (const term of absent)
        findings.warn('term-absent', 'A term to remove is not in the contract.', { message: term });
      for (const fault of faults) findings.fault({ contract, ...fault });
      if (!('value' in checked)) return undefined;

      const data = endorse(state, checked.value, { contract }, findings, restateDeposit);
      if (restateDeposit && !data.changed.includes('deposit') && (await movesDeposit(checked.value, view)))
        data.changed.push('deposit');
      if (data.changed.length === 0) return undefined;
      for (const fault of await linkFaults(tx, [checked.value])) findings.fault(fault);
      const more = { effective: effective ?? checked.value.effective, reason };
      const event = ContractEndorsed.of(streamOf(contract), data, more);
      await warnOfSimilarPayers(tx, payersIn(event), findings);
      await refuseSlips(tx, findings);
      return event;
    });
  }
}

export const endorsementOperations = [
  write({
    name: 'endorse',
    summary: 'Change terms',
    route: 'POST /v1/contracts/:contract/endorse',
    role: 'analyst',
    params: { contract: identifier },
    input: endorsementInput,
    result: changeSchema,
    request: (input, author) => new EndorseContract(input, author),
    cli: {
      usage: 'contract endorse <contract>',
      summary: 'Change terms; the next run bills the difference',
      examples: ['WC-1 --set maximumPremiumFactor=1.4 --unset maximumPremium --reason "Endorsement 3"'],
      omit: ['changes'],
      flags: TERM_FLAGS,
      read: termChangesFrom,
      print: printChange,
    },
    console: { page: '/contracts/:id/endorse' },
  }),
];
