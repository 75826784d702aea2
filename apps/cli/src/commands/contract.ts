import type { Command } from 'commander';
import { actionsIn, define, query, REASON, repeatable, write } from './define.js';

const act = actionsIn(() => import('../actions/contract.js'));

export function addContractCommands(program: Command): void {
  const group = define(program, 'contract', 'show, endorse, audit, cancel, commute, hold or close a contract');
  query(group, 'show <contract>', 'show its terms and status').action(act('show'));
  write(
    group,
    'endorse <contract>',
    'change terms; the next run bills the difference',
    'contract endorse WC-1 --set maximumPremiumFactor=1.4 --unset maximumPremium --reason "Endorsement 3"',
  )
    .addOption(repeatable('--set <term=value>', 'a new value, written as in a contract table'))
    .addOption(repeatable('--unset <term>', 'a term to remove'))
    .option('--restate-deposit', 'the deposit was billed as the terms now say')
    .option('--effective <date>', "the endorsement's date, for the record")
    .requiredOption(...REASON)
    .action(act('endorse'));
  write(
    group,
    'audit-premium <contract>',
    "record a policy's audited standard premium",
    'contract audit-premium WC-1 --premium 512400',
    'contract audit-premium WC-2 --state NY=310000 --state NJ=95000',
  )
    .option('--premium <amount>', 'the premium for the time in force')
    .addOption(repeatable('--state <state=amount>', 'the premium of one state'))
    .option('--effective <date>', 'the day of the audit')
    .option(...REASON)
    .action(act('recordPremium', 'audit'));
  write(
    group,
    'subject-premium <contract>',
    "adjust a treaty's subject premium",
    'contract subject-premium XL-1 --premium 12400000',
  )
    .requiredOption('--premium <amount>', 'the subject premium, for 100%')
    .option('--effective <date>', 'the day of the declaration')
    .option(...REASON)
    .action(act('recordPremium', 'subject'));
  write(
    group,
    'cancel <contract>',
    'cancel a policy, pro rata unless a short rate is given',
    'contract cancel WC-1 --date 2024-07-01 --short-rate 0.6 --reason "Insured\'s request"',
  )
    .option('--date <date>', 'the first day not covered')
    .option('--short-rate <fraction>', "the part of the term's premium that the short-rate table says is earned")
    .option('--withdraw', 'put a cancelled policy back in force')
    .requiredOption(...REASON)
    .action(act('cancel'));
  write(
    group,
    'commute <contract>',
    'end a treaty for an agreed payment, which the next run bills',
    'contract commute XL-1 --date 2026-03-31 --amount 410000 --reason "Agreement of 12 March"',
  )
    .requiredOption('--date <date>', 'the day as of which it ends')
    .requiredOption('--amount <amount>', 'what the reinsurer pays the cedant, on top of all that was billed')
    .requiredOption(...REASON)
    .action(act('commute'));
  const statuses = {
    hold: 'stop its adjustments and documents for now',
    release: 'end a hold',
    close: 'close it out, so that it is adjusted no more',
    reopen: 'take up a closed contract again',
  } as const;
  for (const name of Object.keys(statuses) as (keyof typeof statuses)[]) {
    write(group, `${name} <contract>`, statuses[name])
      .requiredOption(...REASON)
      .action(act('setStatus', name));
  }

  const claim = define(program, 'claim', "leave a claim out of a contract's losses, or let it count again");
  for (const [name, description] of [
    ['exclude', 'leave it out of every valuation'],
    ['include', 'let it count again'],
  ] as const) {
    write(claim, `${name} <contract> <claim>`, description, `claim ${name} WC-1 00123 --reason "Ruling of 4 May"`)
      .option('--policy <number>', 'where two policies use the same claim number')
      .requiredOption(...REASON)
      .action(act('excludeClaim', name === 'exclude'));
  }
}
