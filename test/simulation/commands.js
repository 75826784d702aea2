import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ImportContracts } from '../../dist/libs/book/contracts/index.js';
import { ImportLosses } from '../../dist/libs/book/losses/index.js';
import { RecordCash } from '../../dist/libs/finance/cash/index.js';
import { DecideApproval } from '../../dist/libs/finance/invoicing/index.js';
import { StartRun } from '../../dist/libs/finance/runs/index.js';
import { operationNamed } from '../../dist/libs/ledger/index.js';
import { newRisk, text } from './contracts.js';
import { PERIODS } from './model.js';

export const UNTIL = '2030-01-01';
const ana = { actor: 'ana' };
const requestOf = (name, input) => operationNamed(name).request(input, ana);

/** Those that record what they do at once, under their reason. */
export const WRITES = [
  'contracts',
  'losses',
  'losses',
  'losses',
  'restatement',
  'endorsement',
  'approval',
  'approval',
  'payment',
  'reversal',
  'withdrawal',
  'reissue',
];
const ALL = [...WRITES, 'run', 'run', 'run', 'run', 'send'];

/**
 * Random commands. Each has a `request` for the ledger, the same as `args` for the CLI, and what it does to the model.
 * `events` is how many it records, where that is fixed. One that `repeats` may be sent twice.
 */
export class Commands {
  risks = [];
  payments = [];
  count = 0;

  constructor(random, folder) {
    Object.assign(this, { random, folder });
  }

  get all() {
    return this.risks.flatMap(({ contracts }) => contracts);
  }

  get liveRisks() {
    return this.risks.slice(-8);
  }

  get live() {
    return this.liveRisks.flatMap(({ contracts }) => contracts);
  }

  file(name, content) {
    const path = join(this.folder, name);
    writeFileSync(path, content);
    return { name, path };
  }

  /** One of some kinds. If none of them has anything to do, it is one of any kind. */
  next(kinds = ALL) {
    for (let tries = 0; ; tries++) {
      const kind = this.risks.length === 0 ? 'contracts' : this.random.pick(tries < 20 ? kinds : WRITES);
      const reason = `step ${++this.count}`;
      const command = this[kind](reason);
      if (!command) continue;
      return { kind, reason, ...command, args: command.repeats ? command.args : [...command.args, '--reason', reason] };
    }
  }

  contracts(reason) {
    if (this.liveRisks.filter(({ losses }) => losses.length < 2).length > 2) return undefined;
    const risks = [0, 1].map((i) => newRisk(this.risks.length + i, this.random));
    const stated = risks.flatMap(({ contracts }) => contracts.map((each) => each.stated));
    const source = this.file('contracts.json', JSON.stringify(stated));
    return {
      request: new ImportContracts({ sources: [source], reason }, ana),
      args: ['import', 'contracts', source.path],
      events: stated.length,
      apply: () => this.risks.push(...risks),
    };
  }

  valuing(wanted, reason) {
    if (wanted.length === 0) return undefined;
    // In steps of five cents, so that 40% of each is exact.
    const valued = wanted.map(([risk, period]) => ({
      risk,
      period,
      claims: [1, 2, 3, 4].map(() => 5n * this.random.cents(1, 10_000)),
    }));
    const rows = valued.flatMap(({ risk, period, claims }) =>
      claims.map((claim, i) => `${risk.id},K${i},2019-06-0${i + 1},${2020 + period}-12-31,${text(claim)}\n`),
    );
    const source = this.file('losses.csv', `policy,claim,lossDate,valuation,incurred\n${rows.join('')}`);
    return {
      request: new ImportLosses({ sources: [source], reason }, ana),
      args: ['import', 'losses', source.path],
      events: valued.flatMap(({ risk }) => risk.contracts).length,
      apply: () => valued.forEach(({ risk, period, claims }) => (risk.losses[period] = claims)),
    };
  }

  losses(reason) {
    const risks = this.liveRisks.filter(({ losses }) => losses.length < PERIODS && this.random.below(2));
    return this.valuing(
      risks.map((risk) => [risk, risk.losses.length]),
      reason,
    );
  }

  restatement(reason) {
    const wanted = this.liveRisks.map((risk) => [risk, risk.losses.length - 1 - this.random.below(2)]);
    return this.valuing(
      wanted.filter(([risk, period]) => risk.losses[period] && !this.random.below(3)),
      reason,
    );
  }

  endorsement(reason) {
    const contract = this.random.pick(this.live);
    const [ours, term] = contract.raises;
    const amount = contract.terms[ours] + this.random.cents(1, 900);
    return {
      request: requestOf('endorse', { contract: contract.id, changes: { [term]: text(amount) }, reason }),
      args: ['contract', 'endorse', contract.id, '--set', `${term}=${text(amount)}`],
      events: 1,
      apply: () => (contract.terms = { ...contract.terms, [ours]: amount }),
    };
  }

  approval(reason) {
    const contract = this.all.findLast((each) => each.latest?.status === 'awaiting-approval' && !each.isOutdated);
    const approve = this.random.below(4) > 0;
    return (
      contract && {
        request: new DecideApproval({ contract: contract.id, approve, reason }, { actor: 'ben' }),
        args: [approve ? 'approve' : 'reject', contract.id, '--actor', 'ben'],
        events: 1,
        apply: () => contract.decide(approve),
      }
    );
  }

  payment(reason) {
    const payer = this.random.pick(this.random.pick(this.live).documents)?.payer;
    if (!payer) return undefined;
    const amount = this.random.cents(1, 30_000);
    const entry = {
      type: 'payment',
      documents: [],
      payer,
      currency: 'USD',
      amount: text(amount),
      reference: reason,
      reason,
    };
    return {
      request: new RecordCash({ entry }, ana),
      args: ['payment', '--payer', payer, '--currency', 'USD', '--amount', entry.amount, '--reference', reason],
      apply: () => this.payments.push({ payer, amount }),
    };
  }

  reversal(reason) {
    const payment = this.random.pick(this.payments.slice(-6));
    if (!payment?.number || payment.isReversed || this.random.below(2)) return undefined;
    return {
      request: requestOf('reverseEntry', { number: payment.number, reason }),
      args: ['reverse', String(payment.number)],
      apply: () => (payment.isReversed = true),
    };
  }

  withdrawal(reason) {
    const contract = this.random.pick(this.live);
    const number = this.random.pick(contract.course)?.number;
    return (
      number && {
        request: requestOf('withdrawAdjustment', { contract: contract.id, number, reason }),
        args: ['withdraw', 'adjustment', contract.id, '--number', String(number)],
        apply: () => contract.withdrawFrom(number),
      }
    );
  }

  reissue(reason) {
    const contract = this.random.pick(this.live);
    const document = this.random.pick(contract.standingDocuments);
    return (
      document?.number && {
        request: requestOf('reissue', { number: document.number, reason }),
        args: ['reissue', String(document.number)],
        apply: () => contract.reissue(document),
      }
    );
  }

  send() {
    const unsent = this.live
      .flatMap(({ standingDocuments }) => standingDocuments)
      .filter(({ number, isSent }) => number && !isSent);
    const documents = unsent.slice(-3);
    const numbers = documents.map(({ number }) => number);
    if (numbers.length === 0) return undefined;
    return {
      request: requestOf('sendDocuments', { numbers }),
      args: ['send', ...numbers.map(String)],
      repeats: true,
      apply: () => documents.forEach((document) => (document.isSent = true)),
    };
  }

  run() {
    return {
      request: new StartRun({ valuation: UNTIL }, ana),
      args: ['run', '--valuation', UNTIL, '--actor', 'ana'],
      repeats: true,
      apply: () => this.all.forEach((contract) => contract.run()),
    };
  }
}
