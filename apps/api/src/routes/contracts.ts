import { Body, Controller, Query } from '@nestjs/common';
import type { z } from 'zod';
import { commutationInput, CommuteTreaty, reasonInput, SetContractStatus } from '#book/adjustments';
import {
  CancelContract,
  cancellationInput,
  type Change,
  changeSchema,
  contractSchema,
  type ContractView,
  EndorseContract,
  endorsementInput,
  premiumInput,
  RecordPremium,
  ShowContract,
} from '#book/contracts';
import type { Author } from '#platform/event-store';
import { Ledger } from '#ledger';
import { ExcludeClaim, exclusionInput, exclusionSchema } from '#book/losses';
import { type AsKnown, asKnown, By, ContractId, Reads, Writes } from '../route.js';

@Controller('v1/contracts')
export class ContractRoutes {
  constructor(private readonly ledger: Ledger) {}

  @Reads(':contract', "A contract's terms and status", contractSchema)
  showContract(@ContractId() contract: string, @Query({ schema: asKnown }) query: AsKnown): Promise<ContractView> {
    return this.ledger.ask(new ShowContract({ ...query, contract }));
  }

  @Writes(':contract/endorse', 'analyst', 'Change terms', changeSchema)
  endorse(
    @ContractId() contract: string,
    @Body({ schema: endorsementInput }) input: z.output<typeof endorsementInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new EndorseContract({ ...input, contract }, author));
  }

  @Writes(':contract/audit-premium', 'analyst', "Record a policy's audited standard premium", changeSchema)
  auditPremium(
    @ContractId() contract: string,
    @Body({ schema: premiumInput }) input: z.output<typeof premiumInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new RecordPremium({ ...input, contract, as: 'audit' }, author));
  }

  @Writes(':contract/subject-premium', 'analyst', "Adjust a treaty's subject premium", changeSchema)
  subjectPremium(
    @ContractId() contract: string,
    @Body({ schema: premiumInput }) input: z.output<typeof premiumInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new RecordPremium({ ...input, contract, as: 'subject' }, author));
  }

  @Writes(':contract/cancel', 'analyst', 'Cancel a policy, or withdraw the cancellation', changeSchema)
  cancel(
    @ContractId() contract: string,
    @Body({ schema: cancellationInput }) input: z.output<typeof cancellationInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new CancelContract({ ...input, contract }, author));
  }

  @Writes(':contract/commute', 'analyst', 'End a treaty for an agreed payment', changeSchema)
  commute(
    @ContractId() contract: string,
    @Body({ schema: commutationInput }) input: z.output<typeof commutationInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new CommuteTreaty({ ...input, contract }, author));
  }

  @Writes(':contract/close', 'analyst', 'Close a contract out', changeSchema)
  close(
    @ContractId() contract: string,
    @Body({ schema: reasonInput }) input: z.output<typeof reasonInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new SetContractStatus({ ...input, contract, action: 'close' }, author));
  }

  @Writes(':contract/reopen', 'analyst', 'Reopen a closed contract', changeSchema)
  reopen(
    @ContractId() contract: string,
    @Body({ schema: reasonInput }) input: z.output<typeof reasonInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new SetContractStatus({ ...input, contract, action: 'reopen' }, author));
  }

  @Writes(':contract/hold', 'approver', 'Hold its billing', changeSchema)
  hold(
    @ContractId() contract: string,
    @Body({ schema: reasonInput }) input: z.output<typeof reasonInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new SetContractStatus({ ...input, contract, action: 'hold' }, author));
  }

  @Writes(':contract/release', 'approver', 'End a hold', changeSchema)
  release(
    @ContractId() contract: string,
    @Body({ schema: reasonInput }) input: z.output<typeof reasonInput>,
    @By() author: Author,
  ): Promise<Change> {
    return this.ledger.send(new SetContractStatus({ ...input, contract, action: 'release' }, author));
  }

  @Writes(':contract/claims/exclude', 'analyst', 'Leave a claim out of every valuation', exclusionSchema)
  excludeClaim(
    @ContractId() contract: string,
    @Body({ schema: exclusionInput }) input: z.output<typeof exclusionInput>,
    @By() author: Author,
  ): Promise<z.output<typeof exclusionSchema>> {
    return this.ledger.send(new ExcludeClaim({ ...input, contract, excluded: true }, author));
  }

  @Writes(':contract/claims/include', 'analyst', 'Let an excluded claim count again', exclusionSchema)
  includeClaim(
    @ContractId() contract: string,
    @Body({ schema: exclusionInput }) input: z.output<typeof exclusionInput>,
    @By() author: Author,
  ): Promise<z.output<typeof exclusionSchema>> {
    return this.ledger.send(new ExcludeClaim({ ...input, contract, excluded: false }, author));
  }
}
