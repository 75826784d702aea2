import { CommuteTreaty, ListCessions, SetContractStatus } from '#book/adjustments';
import { ExplainAdjustment } from '#oversight/audit';
import { EndorseContract, RecordPremium } from '#book/contracts';
import { openBook } from '../support/book.js';
import { policy, refusal, treaty } from '../support/terms.js';

const change = { contract: 'C-1', reason: 'Agreed' };
const layer = { retention: 1000, limit: 2000, reinstatements: [1] };

it('feeds a tower from one loss run, and lists what each layer took', async () => {
  const book = await openBook();
  const match = { policy: 'C-1' };
  await book.contracts([
    treaty({ id: 'L1', match, ...layer }),
    treaty({ id: 'L2', match, ...layer, retention: 3000, limit: 5000, share: 0.5 }),
  ]);
  await book.losses('2024-07-01', { K1: 4000, K2: 1500 });
  await book.run('2024-07-01');

  expect(await book.amounts()).toEqual(['1000.00', '100.00']);
  expect((await book.ask(ListCessions)).map((row) => [row.contract, row.occurrence, row.ceded].join())).toEqual([
    'L1,K1,2000.00',
    'L1,K2,500.00',
    'L2,K1,500.00',
    'L2,K2,0.00',
  ]);
});

it('returns reinstatement premium when a loss falls, and strikes it again on an adjusted subject premium', async () => {
  const book = await openBook();
  await book.contracts(treaty({ ...layer, premium: null, subjectPremium: 10000, rate: 0.1 }));
  await book.losses('2024-07-01', { K1: 2600 });
  await book.losses('2025-07-01', { K1: 2000 });
  await book.run('2025-07-01');
  await book.send(RecordPremium, { contract: 'C-1', as: 'subject', premium: '12000' });
  await book.run('2025-07-01');
  expect(await book.amounts()).toEqual(['800.00', '-300.00', '300.00']);
});

it('reads the losses of our own policies, counting a shared row once, even after a policy is closed', async () => {
  const book = await openBook();
  await book.contracts([
    policy(),
    policy({ id: 'TWIN', match: { policy: 'C-1' } }),
    policy({ id: 'C-2' }),
    treaty({ id: 'XL', side: 'ceded', ...layer, subjectContracts: ['C-1', 'TWIN', 'C-2'] }),
  ]);
  await book.losses('2024-07-01', [{ claim: 'K1', occurrence: 'FIRE', incurred: 900 }]);
  expect((await book.run('2024-07-01')).waiting).toContainEqual(
    expect.objectContaining({ contract: 'XL', message: expect.stringMatching(/values C-2/) }),
  );

  await book.send(SetContractStatus, { contract: 'C-2', action: 'close', reason: 'Done' });
  await book.losses('2024-07-01', [{ policy: 'C-2', claim: 'K1', occurrence: 'FIRE', incurred: 600 }]);
  await book.run('2024-07-01');
  expect(await book.amounts({ contract: 'XL' })).toEqual(['-250.00']);
});

it('lets a change in an earlier year flow into the later ones', async () => {
  const book = await openBook();
  const year = (id, from, more) =>
    treaty({
      id,
      effective: `${from}-01-01`,
      expiry: `${from + 1}-01-01`,
      firstValuation: '2024-07-01',
      profitCommission: { share: 0.5 },
      ...more,
    });
  await book.contracts([
    year('Y3', 2023, { carryForwardFrom: 'Y2' }),
    year('Y2', 2022, { carryForwardFrom: 'Y1' }),
    year('Y1', 2021),
  ]);
  const losses = (first, more) =>
    book.losses(
      '2024-07-01',
      [
        ['Y1', first],
        ['Y2', 900],
        ['Y3', 400],
      ].map(([id, incurred]) => ({ policy: id, claim: 'K', incurred })),
      more,
    );
  await losses(1000);
  await book.run('2024-07-01');
  await losses(1300, { reason: 'Late report' });
  await book.run('2024-07-01');

  expect([await book.amounts({ contract: 'Y2' }), await book.amounts({ contract: 'Y3' })]).toEqual([
    ['-50.00', '50.00'],
    ['-300.00', '100.00'],
  ]);
  expect((await book.ask(ExplainAdjustment, { contract: 'Y3' })).causes).toMatchObject([
    { cause: 'carried-forward', amount: '100.00' },
  ]);
  expect(
    await refusal(book.send(EndorseContract, { contract: 'Y1', reason: 'Slip', changes: { carryForwardFrom: 'Y3' } })),
  ).toMatch(/loop/);

  // A closed year is valued no more, and hands on its last figures.
  await book.send(SetContractStatus, { contract: 'Y1', action: 'close', reason: 'Done' });
  await book.losses(
    '2025-07-01',
    [
      ['Y2', 900],
      ['Y3', 400],
    ].map(([id, incurred]) => ({ policy: id, claim: 'K', incurred })),
  );
  expect(await book.run('2025-07-01')).toMatchObject({ adjustments: 2, invoices: 0, creditNotes: 0, waiting: [] });
});

it('gives each participant a document, and follows a change of the panel', async () => {
  const book = await openBook();
  const thirds = (...names) => names.map((name, i) => ({ name, share: i === 0 ? 0.334 : 0.333 }));
  await book.contracts(treaty({ ...layer, participants: thirds('A', 'B', 'C') }));
  await book.losses('2024-07-01', { K1: 1200.02 });
  await book.run('2024-07-01');
  await book.send(EndorseContract, { ...change, changes: { participants: thirds('A', 'B', 'D') } });
  await book.run('2024-07-01');
  expect((await book.invoices()).map(({ payer, amount }) => `${payer} ${amount}`)).toEqual([
    'A 33.41',
    'B 33.30',
    'C 33.30',
    'D 366.30',
    'C -366.30',
  ]);
});

it('ends a treaty at the commuted amount, which can still be corrected', async () => {
  const book = await openBook();
  await book.contracts(treaty(layer));
  await book.losses('2024-07-01', { K1: 2000 });
  await book.run('2024-07-01');
  await book.send(CommuteTreaty, { ...change, date: '2025-01-31', amount: '900' });
  expect(await book.run('2025-01-30')).toMatchObject({ adjustments: 0 });
  expect(await book.run('2030-01-01')).toMatchObject({ adjustments: 1, waiting: [] });
  await book.send(CommuteTreaty, { ...change, date: '2025-01-31', amount: '950' });
  await book.run('2030-01-01');

  expect(await book.amounts()).toEqual(['500.00', '-900.00', '-50.00']);
  expect((await book.adjustments()).at(-1).account.filter(({ now }) => now !== '0.00')).toMatchObject([
    { name: 'commutation', now: '50.00' },
  ]);
  expect(await refusal(book.send(EndorseContract, { ...change, changes: { share: 0.5 } }))).toMatch(/commuted/);
});

it('needs the start of each policy under risks attaching', async () => {
  const book = await openBook();
  await book.contracts(treaty({ ...layer, coverBasis: 'risks-attaching' }));
  const late = { claim: 'K1', lossDate: '2024-05-01', incurred: 2000 };
  expect(await refusal(book.losses('2024-07-01', [late]))).toMatch(/day on which its policy began/);
  await book.losses('2024-07-01', [{ ...late, 'Policy Effective Date': '2023-08-01' }]);
  await book.run('2024-07-01');
  expect(await book.amounts()).toEqual(['500.00']);
});

it('keeps each currency apart, in its own minor unit', async () => {
  const book = await openBook();
  await book.contracts(['JPY', 'KWD'].map((currency) => treaty({ id: currency, currency, ...layer })));
  await book.losses(
    '2024-07-01',
    ['JPY', 'KWD'].map((currency) => ({ policy: currency, claim: 'K1', incurred: '1100.5014' })),
  );
  expect((await book.run('2024-07-01')).totals).toMatchObject([
    { currency: 'JPY', net: '51' },
    { currency: 'KWD', net: '50.251' },
  ]);
});

it('corrects a deposit at the commission that it was billed under, unless told otherwise', async () => {
  const book = await openBook();
  await book.contracts(treaty({ cedingCommission: 0.25 }));
  await book.losses('2024-07-01', { K1: 1 });
  const endorse = (changes, more) =>
    book.send(EndorseContract, { ...change, changes, ...more }).then(() => book.run('2024-07-01'));
  await endorse({ cedingCommission: 0.3 });
  await endorse({ depositPremium: 1004 });
  expect(await refusal(endorse({ side: 'ceded' }))).toMatch(/--restate-deposit/);
  await endorse({ depositPremium: 1000 }, { restateDeposit: true });
  expect(await book.amounts()).toEqual(['-50.00', '-3.00', '53.00']);
});

it("carries an ended year's last losses, whether or not they were billed", async () => {
  const book = await openBook();
  const clause = { firstValuation: '2024-07-01', profitCommission: { share: 0.5 } };
  await book.contracts([
    treaty({ id: 'OLD', effective: '2022-01-01', ...clause }),
    treaty({ ...clause, carryForwardFrom: 'OLD' }),
  ]);
  await book.losses('2023-07-01', [{ policy: 'OLD', claim: 'K', incurred: 1600 }]);
  await book.send(SetContractStatus, { contract: 'OLD', action: 'close', reason: 'Done' });
  await book.losses('2024-07-01', { K1: 100 });
  await book.run('2024-07-01');
  expect(await book.amounts()).toEqual(['-150.00']);
});

it('is not commuted over what is still to be billed', async () => {
  const book = await openBook();
  const commute = () => refusal(book.send(CommuteTreaty, { ...change, date: '2025-01-31', amount: '900' }));
  await book.contracts(treaty(layer));
  await book.losses('2024-07-01', { K1: 2000 });
  expect(await commute()).toMatch(/2024-07-01 is due and valued/);
  await book.run('2024-07-01');
  await book.send(EndorseContract, { ...change, changes: { premium: 3000 } });
  expect(await commute()).toMatch(/Run first/);
});
