import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { SetContractStatus } from '#book/adjustments';
import {
  ImportContracts,
  ImportFacts,
  ImportPlans,
  ListFacts,
  ListPlans,
  ShowContract,
  WithdrawPlan,
} from '#book/contracts';
import { ExcludeClaim, ImportLosses, ListClaims } from '#book/losses';
import { assumptionChanges } from '#rules/forecast';
import { ExplainAdjustment } from '#oversight/audit';
import { RunBacktest, StateAssumptions, TakeSnapshot } from '#oversight/capital';
import { openBook } from '../support/book.js';
import { retroJson } from '../support/cli.js';
import { file, folder, shared, sourceAt, tool, withShared, withTool } from '../support/files.js';
import { near } from '../support/near.js';
import { cents, custom, deductible, policy, refusal, sumOf, treaty } from '../support/terms.js';
import { recalculatedAmounts } from '../support/workbook.js';

const [FIRST, SECOND, THIRD] = ['2024-07-01', '2025-07-01', '2026-07-01'];
const reason = 'Checked';
const PLANS = readdirSync('examples/plans').map((name) => resolve('examples/plans', name));
const example = (name) => resolve('examples/wordings', name);
const total = (formula) => [{ name: 'total', formula }];

// Worked from each wording by a separate implementation in exact fractions.
const TOTALS = {
  ANYLOSS: ['3000000.00', '9000000.00'],
  CLASH: ['300000.00'],
  DEVELOP: ['170150.00', '149000.00'],
  FEES: ['115150.00'],
  LAYER: ['1250000.00', '2000000.00'],
  PROTECT: ['-100000.00', '-650000.00'],
  STAGED: ['5965450.00', '5772900.00', '5580350.00'],
  WITHHELD: ['80000.00', '15460.00'],
};

function totalsOf(adjustments) {
  const totals = {};
  for (const each of adjustments) (totals[each.contract] ??= []).push(each.total);
  return totals;
}

async function open(options) {
  const book = await openBook(options);
  return Object.assign(book, {
    plans: (plans) => book.send(ImportPlans, { sources: [file('plans.json', plans)] }),
  });
}

async function exampleBook() {
  const book = await open();
  await book.send(ImportPlans, { sources: PLANS.map(sourceAt) });
  await book.send(ImportContracts, { sources: [sourceAt(example('contracts.json'))] });
  await book.send(ImportLosses, { sources: [sourceAt(example('losses.csv'))] });
  await book.send(ImportFacts, { sources: [sourceAt(example('facts.csv'))] });
  expect(await book.run('2023-12-31')).toMatchObject({ waiting: [], failed: [] });
  return book;
}

describe('the example wordings', () => {
  it('bill their totals through the ledger, with causes that add up, and the same without one', async () => {
    const book = await exampleBook();
    const adjustments = await book.adjustments();
    expect(totalsOf(adjustments)).toEqual(TOTALS);
    for (const { contract, number, amount } of adjustments) {
      const { causes } = await book.ask(ExplainAdjustment, { contract, number });
      expect([sumOf(causes), causes.filter(({ cause }) => cause === 'other')]).toEqual([cents(amount), []]);
    }
    expect(await book.causes('FEES')).toEqual(['new-claim K1 114200.00', 'new-claim K2 950.00']);
    expect((await book.run('2023-12-31')).adjustments).toBe(0);

    const flags = [...PLANS.flatMap((plan) => ['--plans', plan]), '--facts', example('facts.csv')];
    expect(totalsOf(await retroJson(['rate', example('contracts.json'), example('losses.csv'), ...flags]))).toEqual(
      TOTALS,
    );
  });

  withTool('soffice')('are recalculated by LibreOffice to the cent', async () => {
    const book = await exampleBook();
    const invoices = await book.invoices();
    expect(await recalculatedAmounts(book, invoices)).toEqual(invoices.map(({ amount }) => amount));
  });

  withTool('pdftotext')('show their lines, values and claims on the PDF', async () => {
    const book = await exampleBook();
    const [{ number }] = await book.invoices({ contract: 'FEES' });
    const [path] = (await retroJson(['document', String(number), '--folder', folder()], book.env)).files;
    const text = tool('pdftotext', '-layout', path, '-').replace(/ +/g, ' ');
    for (const part of [
      'LOOKUP(fees, claimType) for each claim',
      'indemnity: 1,200; medical: 150',
      'K1 indemnity NY 1,200.00 13,000.00',
    ])
      expect(text).toContain(part);
  });
});

withShared('the reference wordings', () => {
  it.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9])('case %i passes through the ledger', async (i) => {
    const { contracts, losses, facts, expected } = JSON.parse(readFileSync(shared('cases/wordings.json'), 'utf8'))[i];
    const book = await open();
    await book.contracts(contracts);
    await book.send(ImportLosses, { sources: [file('losses.json', losses)] });
    if (facts.length > 0) await book.send(ImportFacts, { sources: [file('facts.json', facts)] });
    await book.run('2030-01-01');
    const adjustments = await book.adjustments({ contract: contracts.at(-1).id });
    for (const [name, amounts] of Object.entries(expected))
      expect(adjustments.map(({ figures }) => figures[name])).toEqual(amounts.map((amount) => amount.toFixed(2)));
  });
});

it('waits for a fact, corrects a restated one, and keeps what was known', async () => {
  const book = await open();
  await book.contracts(custom({ facts: ['payroll'], lines: total('2% * payroll + SUM(paid)') }));
  await book.losses(FIRST, { K1: 100 });
  await book.facts([{ date: '2024-07-17', name: 'payroll', value: 9 }]);
  expect((await book.run(FIRST)).waiting).toMatchObject([
    { needs: 'facts', message: expect.stringMatching(/No payroll is reported/) },
  ]);

  const payroll = (value, more) => book.facts([{ date: '2024-06-30', name: 'Payroll', value }], more);
  await payroll('$1,000,000.00');
  await book.run(FIRST);
  const knownAt = await book.now();
  expect(await payroll(1000000)).toMatchObject({ reported: 0, unchanged: 1 });
  expect(await refusal(payroll(1200000))).toMatch(/row 2.*already reported as 1,000,000. Give --reason/);
  await payroll(1200000, { reason });
  expect(await refusal(book.send(SetContractStatus, { contract: 'C-1', action: 'close', reason }))).toMatch(
    /Run first/,
  );
  await book.run(FIRST);
  expect(await book.amounts()).toEqual(['20100.00', '4000.00']);
  expect(await book.causes()).toEqual(['facts 4000.00']);
  expect((await book.ask(ListFacts, { contract: 'C-1', knownAt }))[0]).toMatchObject({ value: '1000000', row: 2 });

  await book.do('withdrawFact', { contract: 'C-1', name: 'payroll', date: '2024-06-30', reason });
  expect((await book.run(FIRST)).waiting).toMatchObject([{ needs: 'facts' }]);
  const bad = [
    { name: 'payrol', value: 1 },
    { contract: 'X', name: 'payroll', value: 1 },
    { name: 'payroll', value: '€5' },
  ];
  expect(await refusal(book.facts(bad.map((row) => ({ date: FIRST, ...row }))))).toMatch(
    /Did you mean "payroll"[^]*no such contract[^]*is in €/,
  );
});

it('puts right the interest of later periods when an early loss run is restated', async () => {
  const book = await open();
  const lines = [
    { name: 'interest', formula: 'PREVIOUS(interest) + PREVIOUS(fund) * rate * days / 365' },
    { name: 'fund', formula: '1000 + interest - SUM(paid)' },
    ...total('interest'),
  ];
  await book.contracts(custom({ lines, values: { rate: '10%' } }));
  for (const day of [FIRST, SECOND, THIRD]) await book.losses(day, { K1: 500 });
  await book.run(THIRD);
  // 10% of 500, and then of 550.
  expect(await book.amounts()).toEqual(['50.00', '55.00']);

  await book.losses(FIRST, { K1: 0 }, { reason });
  await book.run(THIRD);
  // 10% of 1,000, and then of 600.
  expect((await book.adjustments()).at(-1)).toMatchObject({ number: 3, revision: 2, total: '160.00', amount: '55.00' });
  expect(await book.causes()).toEqual(['period 55.00']);
  await book.endorse({ 'values.rate': 0 });
  await book.run(THIRD);
  expect((await book.amounts()).at(-1)).toBe('-160.00');
});

it('follows another contract at its own adjustment, through its corrections and after it is closed', async () => {
  const book = await open();
  const other = policy({ id: 'OTHER', firstValuation: '2023-07-01', lossDevelopmentFactors: [9, 2] });
  await book.contracts([other, custom({ lines: total('10% * FROM("OTHER", developedLosses)') })]);
  const theirs = (day, incurred, more) => book.losses(day, [{ policy: 'OTHER', claim: 'K1', incurred }], more);
  await book.losses(FIRST, { K9: 1 });
  expect((await book.run(FIRST)).waiting[0].message).toMatch(/^It reads OTHER. No loss run values OTHER/);
  await theirs('2023-07-01', 1000);
  await theirs(FIRST, 1000);
  await book.run(FIRST);
  await theirs(FIRST, 3000, { reason });
  await book.run(FIRST);
  expect(await book.amounts({ contract: 'C-1' })).toEqual(['200.00', '400.00']);
  expect(await book.causes()).toEqual(['other-contracts 400.00']);

  await book.send(SetContractStatus, { contract: 'OTHER', action: 'close', reason });
  await book.losses(SECOND, { K9: 1 });
  await book.run(SECOND);
  expect((await book.adjustments({ contract: 'C-1' })).at(-1)).toMatchObject({ number: 2, total: '600.00' });
  expect(await refusal(book.endorse({ lines: total('FROM("NOPE", total)') }))).toMatch(/no contract NOPE/);
});

it('stores only the columns that a contract names, and reads a loss run again for a new one', async () => {
  const book = await open();
  await book.contracts([deductible(), deductible({ id: 'C-2' })]);
  const rows = (more) =>
    ['C-1', 'C-2'].map((id) => ({
      policy: id,
      claim: 'K1',
      paid: 1000,
      'Claim Type': 'a',
      Claimant: 'Private',
      'Sum Insured': '1,250.505',
      status: 'Open',
      ...more,
    }));
  await book.losses(FIRST, rows());
  await book.run(FIRST);
  const lines = [
    { name: 'fee', per: 'claim', formula: 'LOOKUP(fees, claimType) + IF(status = "open", sumInsured, 0)' },
    ...total('total + SUM(fee)'),
  ];
  await book.endorse({ columns: { claimType: 'text', sumInsured: 'amount' }, values: { fees: { a: 10 } }, lines });
  expect((await book.run(FIRST)).waiting[0].message).toMatch(/which columns C-1 keeps. Import the loss run/);
  expect(await refusal(book.losses(FIRST, { K1: 1000 }))).toMatch(/keeps the column claimType, which the file lacks/);
  expect(await book.losses(FIRST, rows())).toMatchObject({ restated: 1, unchanged: 1 });
  await book.run(FIRST);
  const columnsOf = async (contract) => (await book.ask(ListClaims, { contract, limit: 9 })).items[0].columns;
  expect([await columnsOf('C-1'), await columnsOf('C-2')]).toEqual([
    { claimType: 'a', sumInsured: '1250.51' },
    undefined,
  ]);
  expect(await book.sql("SELECT FROM attachments WHERE content LIKE '%Private%'")).toEqual([]);

  expect(await refusal(book.losses(FIRST, rows({ status: 'Closed' })))).toMatch(/contract C-1: .*already valued/);
  await book.losses(FIRST, rows({ status: 'Closed' }), { reason });
  await book.run(FIRST);
  expect(await book.causes()).toEqual(['claim-details K1 -1250.51']);
  await book.losses(SECOND, rows({ 'Claim Type': 'b' }));
  expect((await book.run(SECOND)).failed).toMatchObject([
    { contract: 'C-1', message: expect.stringMatching(/^Line fee, claim K1: fees has no entry for "b"/) },
  ]);
  await book.send(ExcludeClaim, { contract: 'C-1', claim: 'K1', excluded: true, reason });
  await book.run(SECOND);
  expect(await book.amounts({ contract: 'C-1' })).toEqual(['1000.00', '1260.51', '-1250.51', '-1010.00']);
});

it('records a copy of a plan, which only an endorsement replaces', async () => {
  const book = await open();
  const plan = (fee) => ({ name: 'fee', values: { times: 1 }, lines: total(`total + ${fee} * times`) });
  const contract = policy({ plan: 'fee', values: { times: 2 }, lines: [{ name: 'half', formula: 'total / 2' }] });
  expect(await refusal(book.contracts(contract))).toMatch(/No plan is saved as "fee"/);
  await book.plans(plan(100));
  await book.contracts(contract);
  expect(await book.plans([plan(500)])).toMatchObject({ revised: 1 });
  expect(await book.plans(plan(500))).toMatchObject({ unchanged: 1 });
  expect(await book.contracts(contract)).toMatchObject({ unchanged: 1, warnings: [{ code: 'plan-revised' }] });
  expect(await book.contracts((await book.ask(ShowContract, { contract: 'C-1' })).terms)).toMatchObject({
    unchanged: 1,
  });
  await book.losses(FIRST, { K1: 80000 });
  await book.run(FIRST);
  await book.endorse({ plan: 'fee' });
  await book.send(WithdrawPlan, { name: 'fee', reason });
  await book.run(FIRST);
  expect((await book.adjustments()).at(-1).figures).toMatchObject({ total: '101000.00', half: '50500.00' });
  expect(await book.ask(ListPlans)).toEqual([]);
  expect(await refusal(book.contracts({ ...contract, id: 'C-2' }))).toMatch(/No plan is saved/);
  await book.endorse({ plan: null });
  await book.run(FIRST);
  expect(await book.amounts()).toEqual(['200.00', '800.00', '-1000.00']);
});

it('enters a snapshot where losses alone decide the total, and names the line where they do not', async () => {
  const book = await open({ workers: ['rate', 'invoice', 'snapshot'] });
  const copy = [{ name: 'each', per: 'claim', formula: 'MIN(incurred, 100000)' }, ...total('20000 + SUM(each)')];
  await book.contracts([
    policy({ accidentLimit: 100000 }),
    custom({ id: 'C-2', depositPremium: 100000, lines: copy }),
    treaty({ id: 'C-3', side: 'ceded', adjustments: 1, lines: total('total - 70') }),
    custom({ id: 'C-4', lines: [{ name: 'open', per: 'claim', formula: 'status = "open"' }, ...total('SUM(open)')] }),
  ]);
  for (const day of [FIRST, SECOND])
    await book.losses(
      day,
      ['C-1', 'C-2', 'C-3', 'C-4'].map((id) => ({ policy: id, claim: 'K1', paid: 1, incurred: 60000, status: 'Open' })),
    );
  await book.run(FIRST, { issueDate: FIRST });
  const development = {
    method: 'factors',
    incurred: [
      [18, 1.5],
      [30, 1],
    ],
    cv: 0.5,
  };
  const groups = { G: { contracts: ['C-*'], segment: 'fire', development } };
  await book.send(StateAssumptions, { changes: assumptionChanges.parse({ scenarios: 10000, groups }) });
  const { contracts, notCovered } = await book.ledger.snapshotFor(
    (await book.send(TakeSnapshot, { valuation: FIRST })).id,
  );

  const [builtIn, own, ended] = contracts;
  for (const name of ['expectedPremium', 'accrued', 'ultimateLoss']) near(own[name], builtIn[name], 0.01);
  near(own.nextAdjustment.amount, builtIn.nextAdjustment.amount, 0.01);
  near(own.underwritingLoss.var995, builtIn.underwritingLoss.var995, 0.01);
  expect(ended).toMatchObject({ expectedPremium: -1070, accrued: 0 });
  expect(notCovered).toEqual([
    { contract: 'C-4', reason: "Line open reads each claim's status, which no loss model gives." },
  ]);
  expect((await book.ask(RunBacktest, { valuation: FIRST })).notCovered).toEqual(notCovered);
});
