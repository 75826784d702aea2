import type { Command } from '@nestjs/cqrs';
import { commutationInput, CommuteTreaty, reasonInput, SetContractStatus } from '#book/adjustments';
import {
  CancelContract,
  cancellationInput,
  type Change,
  type ContractView,
  EndorseContract,
  endorsementInput,
  premiumInput,
  RecordPremium,
  ShowContract,
} from '#book/contracts';
import { knownAtSchema } from '#platform/event-store';
import { termsFromPairs } from '#book/intake';
import { ExcludeClaim, exclusionInput } from '#book/losses';
import { identifier } from '#rules/rating';
import { strict } from '#core';
import type { Call } from '../call.js';
import { pairsOf } from '../pairs.js';
import { indent, note } from '../show/print.js';
import { showWarnings } from '../show/reading.js';
import { table } from '../show/table.js';

const contract = identifier;

function showContract({ terms, status, held, deposit, audit, cancellation, commutation }: ContractView): string[] {
  const facts = Object.entries({ ...terms, status, held, deposit, audit, cancellation, commutation }).filter(
    ([, value]) => value !== undefined,
  );
  return table(
    ['', ''],
    facts.map(([name, value]) => [name, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

async function change(call: Call, command: Command<Change>): Promise<void> {
  const result = await call.withLedger((ledger) => ledger.send(command));
  note(...showWarnings(result.warnings));
  call.print(result, () => [
    result.changed ? 'Recorded. The contract now stands as:' : 'The ledger already says so:',
    ...indent(showContract(result.contract)),
  ]);
}

export async function show(call: Call): Promise<void> {
  const query = new ShowContract(call.input(strict({ contract, knownAt: knownAtSchema })));
  call.print(await call.withLedger((ledger) => ledger.ask(query)), showContract);
}

export async function endorse(call: Call): Promise<void> {
  const [set, unset] = [pairsOf(call.take<string[]>('set'), '--set'), call.take<string[]>('unset') ?? []];
  const changes = { ...Object.fromEntries(unset.map((term) => [term, null])), ...termsFromPairs(set ?? {}) };
  await change(call, new EndorseContract(call.input(endorsementInput.extend({ contract }), { changes }), call.author));
}

export async function recordPremium(call: Call, as: 'audit' | 'subject'): Promise<void> {
  const states = pairsOf(call.take<string[]>('state'), '--state');
  await change(
    call,
    new RecordPremium({ ...call.input(premiumInput.extend({ contract }), { states }), as }, call.author),
  );
}

export async function cancel(call: Call): Promise<void> {
  await change(call, new CancelContract(call.input(cancellationInput.safeExtend({ contract })), call.author));
}

export async function commute(call: Call): Promise<void> {
  await change(call, new CommuteTreaty(call.input(commutationInput.extend({ contract })), call.author));
}

export async function setStatus(call: Call, action: SetContractStatus['input']['action']): Promise<void> {
  await change(call, new SetContractStatus({ ...call.input(reasonInput.extend({ contract })), action }, call.author));
}

export async function excludeClaim(call: Call, excluded: boolean): Promise<void> {
  const command = new ExcludeClaim({ ...call.input(exclusionInput.extend({ contract })), excluded }, call.author);
  call.print(await call.withLedger((ledger) => ledger.send(command)), ({ claim, changed }) => {
    const state = excluded ? 'is left out' : 'counts';
    return [
      changed
        ? `Claim ${claim} ${state} from now on. The next run bills the difference.`
        : `Claim ${claim} ${state} already.`,
    ];
  });
}
