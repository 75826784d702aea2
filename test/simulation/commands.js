import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { RecordCash } from '../../dist/libs/finance/cash/index.js';
import { EndorseContract, ImportContracts } from '../../dist/libs/book/contracts/index.js';
import { DecideApproval } from '../../dist/libs/finance/invoicing/index.js';
import { ImportLosses } from '../../dist/libs/book/losses/index.js';
import { StartRun } from '../../dist/libs/finance/runs/index.js';
import { ModelContract, PERIODS } from './model.js';

export const UNTIL = '2030-01-01';
const text = (cents) => `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`;
const ana = { actor: 'ana' };

/**
 * Random commands. Each has a `request` for the ledger, the same as `args` for the CLI, the number of `events` that it
 * records under its reason, and what it does to the model.
 */
export class Commands {
  contracts = [];
  count = 0;

  constructor(random, folder) {
    Object.assign(this, { random, folder });
  }

  cents = (low, high) => BigInt(100 * low + this.random.below(100 * (high - low)));

  file(name, content) {
    const path = join(this.folder, name);
    writeFileSync(path, content);
    return { name, path };
  }

  next(kind) {
    const live = this.contracts.slice(-8);
    const choices = [
      'contracts',
      'losses',
      'losses',
      'losses',
      'restatement',
      'endorsement',
      'approval',
      'approval',
      'payment',
      'run',
      'run',
      'run',
    ];
    for (;;) {
      const chosen = live.length === 0 ? 'contracts' : (kind ?? this.random.pick(choices));
      const command = this[chosen === 'contracts' ? 'newContracts' : chosen](live, `step ${++this.count}`);
      if (command) return { kind: chosen, reason: `step ${this.count}`, ...command };
    }
  }

  newContracts(live, reason) {
    if (live.filter(({ losses }) => losses.length < 2).length > 2) return undefined;
    const made = [1, 2].map(
      (i) =>
        new ModelContract(`C-${this.contracts.length + i}`, {
          standard: this.cents(80_000, 120_000),
          basic: this.cents(10_000, 30_000),
          conversion: 1100n,
          limit: this.cents(20_000, 60_000),
        }),
    );
    const stated = made.map(({ id, terms }) => ({
      ...{
        id,
        kind: 'retro',
        counterparty: id,
        currency: 'USD',
        effective: '2019-01-01',
        expiry: '2020-01-01',
        firstValuation: '2020-12-31',
        adjustments: PERIODS,
      },
      ...{ standardPremium: text(terms.standard), basicPremium: text(terms.basic), accidentLimit: text(terms.limit) },
      ...{
        lossConversionFactor: '1.1',
        taxMultiplier: '1.045',
        minimumPremiumFactor: '0.5',
        maximumPremiumFactor: '1.8',
      },
    }));
    const source = this.file('contracts.json', JSON.stringify(stated));
    return {
      request: new ImportContracts({ sources: [source], reason }, ana),
      args: ['import', 'contracts', source.path, '--reason', reason],
      events: 2,
      apply: () => this.contracts.push(...made),
    };
  }

  valuing(wanted, reason) {
    if (wanted.length === 0) return undefined;
    const valued = wanted.map(([contract, period]) => ({
      contract,
      period,
      claims: [1, 2, 3, 4].map(() => this.cents(1, 50_000)),
    }));
    const rows = valued.flatMap(({ contract, period, claims }) =>
      claims.map((claim, i) => `${contract.id},K${i},${2020 + period}-12-31,${text(claim)}\n`),
    );
    const source = this.file('losses.csv', `policy,claim,valuation,incurred\n${rows.join('')}`);
    return {
      request: new ImportLosses({ sources: [source], reason }, ana),
      args: ['import', 'losses', source.path, '--reason', reason],
      events: valued.length,
      apply: () => valued.forEach(({ contract, period, claims }) => (contract.losses[period] = claims)),
    };
  }

  losses(live, reason) {
    return this.valuing(
      live
        .filter(({ losses }) => losses.length < PERIODS && this.random.below(2))
        .map((contract) => [contract, contract.losses.length]),
      reason,
    );
  }

  restatement(live, reason) {
    return this.valuing(
      live
        .filter(({ losses }) => losses.length > 0 && !this.random.below(3))
        .map((contract) => [contract, Math.max(0, contract.losses.length - 1 - this.random.below(2))]),
      reason,
    );
  }

  endorsement(live, reason) {
    const contract = this.random.pick(live);
    const basic = contract.terms.basic + this.cents(1, 900);
    return {
      request: new EndorseContract({ contract: contract.id, changes: { basicPremium: text(basic) }, reason }, ana),
      args: ['contract', 'endorse', contract.id, '--set', `basicPremium=${text(basic)}`, '--reason', reason],
      events: 1,
      apply: () => (contract.terms = { ...contract.terms, basic }),
    };
  }

  approval(_, reason) {
    const contract = this.contracts.findLast((each) => each.latest?.status === 'awaiting-approval' && !each.isOutdated);
    const approve = this.random.below(4) > 0;
    return (
      contract && {
        request: new DecideApproval({ contract: contract.id, approve, reason }, { actor: 'ben' }),
        args: [approve ? 'approve' : 'reject', contract.id, '--reason', reason, '--actor', 'ben'],
        events: 1,
        apply: () => contract.decide(approve),
      }
    );
  }

  payment(live, reason) {
    const [contract, amount] = [this.random.pick(live), this.cents(1, 9000)];
    if (contract.documents.length === 0) return undefined;
    const entry = {
      type: 'payment',
      documents: [],
      payer: contract.id,
      currency: 'USD',
      amount: text(amount),
      reference: reason,
      reason,
    };
    return {
      request: new RecordCash({ entry }, ana),
      args: [
        'payment',
        '--payer',
        contract.id,
        '--currency',
        'USD',
        '--amount',
        entry.amount,
        '--reference',
        reason,
        '--reason',
        reason,
      ],
      events: 1,
      apply: () => (contract.paid += amount),
    };
  }

  run() {
    return {
      request: new StartRun({ valuation: UNTIL }, ana),
      args: ['run', '--valuation', UNTIL, '--actor', 'ana'],
      apply: () => this.contracts.forEach((contract) => contract.run()),
    };
  }
}
