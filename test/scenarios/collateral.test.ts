import { addDays } from '#core';
import { openBook } from '../support/book.js';
import { billAcme, policy, reason, Y1 } from '../support/desk.js';
import { refusal } from '../support/terms.js';

const today = new Date().toISOString().slice(0, 10);
const development = { method: 'factors', incurred: [[18, 1]], cv: 0 };
const group = { contracts: ['A'], segment: 'workers-compensation', expenses: 0, development };

/** Acme owes 50,000, and its claims are taken as final, so that is the collateral that it must give. */
async function secured(...others) {
  const book = await openBook({ workers: ['rate', 'invoice', 'snapshot'] });
  await billAcme(book, ...others);
  const counterparties = { Acme: { creditQualityStep: 4, lossGivenDefault: 0.5, collateral: 1 } };
  await book.do('stateAssumptions', {
    changes: { currency: 'USD', exchangeRates: { EUR: 1.25 }, scenarios: 10_000, groups: { G: group }, counterparties },
  });
  return Object.assign(book, {
    add: (amount, more) =>
      book.do('addCollateral', { payer: 'Acme', type: 'trust', currency: 'USD', from: '2020-01-01', amount, ...more }),
    snapshot: async () => book.ledger.snapshotFor((await book.do('takeSnapshot', { valuation: Y1 })).id),
    statuses: async (filter) => (await book.do('listCollateral', filter)).map(({ status }) => status),
  });
}

it('warns before collateral lapses, and follows renewals, releases and withdrawals', async () => {
  const book = await secured();
  const letter = { type: 'letter-of-credit', expires: addDays(today, 60), reference: 'LC-1' };
  await book.add('10,000', letter);
  await book.add('5000', { expires: addDays(today, 61) });
  await book.add('5000', { expires: addDays(today, -1) });
  const before = await book.now();
  expect([await book.statuses(), (await book.do('today')).collateralLapsing]).toEqual([
    ['lapsing', 'held', 'lapsed'],
    1,
  ]);
  expect(await book.add('10000.00', letter)).toMatchObject({ changed: false });
  expect(await refusal(book.add('1', letter))).toContain('is collateral 1, with other details');
  expect(await refusal(book.add('1', { payer: 'Acne' }))).toContain('Did you mean "Acme"?');
  expect(await refusal(book.add('1', { type: 'letter-of-credit' }))).toContain('has a last day');

  await book.do('changeCollateral', { number: 1, expires: addDays(today, 400), reason });
  await book.do('changeCollateral', { number: 2, amount: '0', reason });
  await book.do('withdrawCollateral', { number: 3, reason });
  expect(await book.statuses()).toEqual(['held', 'released', 'withdrawn']);
  expect(await book.statuses({ asOf: '2021-01-01' })).toEqual(['held', 'held', 'withdrawn']);
  expect(await book.statuses({ knownAt: before })).toEqual(['lapsing', 'held', 'lapsed']);
});

it('needs a second person to give up much cover, and none to add to it', async () => {
  const book = await secured();
  await book.add('10000');
  await book.do('changeSettings', { changes: { secondPersonThreshold: '1000' } });
  expect(await book.do('changeCollateral', { number: 1, amount: '20000', reason })).toMatchObject({ changed: true });
  expect(await book.do('changeCollateral', { number: 1, expires: today, reason })).toMatchObject({ request: 1 });
  expect(await book.do('changeCollateral', { number: 1, amount: '0', reason })).toMatchObject({ request: 2 });
  await book.do('approveRequest', { number: 2, reason }, { actor: 'ben' });
  expect(await book.statuses()).toEqual(['released']);
});

it('counts the register in a snapshot, and calls or releases against that', async () => {
  const book = await secured();
  expect((await book.snapshot()).totals).toMatchObject({ collateralRequired: 50_000, collateralHeld: 1 });
  await book.add('8000', { currency: 'EUR' });
  await book.add('3000', { expires: '2022-01-01' });
  await book.add('500', { from: '2022-01-01', expires: addDays(today, 5) });
  expect((await book.snapshot()).totals).toMatchObject({ collateralHeld: 13_000, collateralShortfall: 37_000 });
  expect(await book.do('reproduceSnapshot', { number: 1 })).toMatchObject({ identical: true });
  expect(await book.do('listCollateralCalls')).toMatchObject([
    {
      payer: 'Acme',
      required: '50000.00',
      held: '10500.00',
      lapsing: '500.00',
      call: '39500.00',
      release: '0.00',
      snapshot: 2,
    },
  ]);

  await book.add('41,000.25');
  await book.do('describeParty', { name: 'Acme', mergeInto: 'Apex', reason });
  expect(await book.do('listCollateralCalls')).toMatchObject([{ payer: 'Apex', call: '0.00', release: '1500.25' }]);
  expect((await book.snapshot()).counterparties).toMatchObject([
    { counterparty: 'Apex', collateralHeld: 54_000.25, probabilityOfDefault: 0.012 },
  ]);
  await book.contracts([policy('N', 'Apex')]);
  expect(await book.do('listCollateralCalls')).toMatchObject([
    { release: '0.00', note: expect.stringContaining('leaves out N') },
  ]);
});
