import { rateFiles } from '#book/intake';
import { openBook } from '../support/book.js';
import { billAcme, claim, codes, policy, reason, treaty, Y1, Y2, Y3, Y4 } from '../support/desk.js';
import { csv, file } from '../support/files.js';

let book;
beforeEach(async () => (book = await openBook()));

const plan = policy('PLAN', 'Acme', { match: { policy: ['WC', 'GL'] } });
const keep = { missing: 'keep' };

describe("a subject policy's time in force", () => {
  const layer = { side: 'ceded', premium: 50_000, retention: 100_000, limit: 500_000, settleLosses: true };
  const losses = [
    claim('A', 'C1', 150_000, { paid: 150_000 }),
    claim('A', 'C2', 400_000, { paid: 400_000, lossDate: '2020-10-01' }),
  ];
  beforeEach(() => book.contracts([policy('A', 'Acme'), treaty('XL', { ...layer, subjectContracts: ['A'] })]));

  it('cedes no loss after a cancellation', async () => {
    await book.do('cancel', { contract: 'A', date: '2020-07-01', reason });
    await book.losses(Y1, losses);
    await book.run(Y1);
    expect((await book.owed())['Broker USD']).toBe('50000.00');
  });

  it('corrects the treaty when the policy is cut short later, and when that is undone', async () => {
    await book.losses(Y1, losses);
    await book.run(Y1);
    for (const [expiry, owed] of [
      ['2020-07-01', '50000.00'],
      ['2021-01-01', '350000.00'],
    ]) {
      await book.do('endorse', { contract: 'A', changes: { expiry }, reason });
      await book.run(Y1);
      expect((await book.owed())['Broker USD']).toBe(owed);
    }
  });
});

it('gives a reinsurer that is replaced before the first adjustment its deposit back', async () => {
  const shares = (second) => [
    { name: 'Alpha', share: 0.6 },
    { name: second, share: 0.4 },
  ];
  await book.contracts([
    treaty('XL', {
      side: 'ceded',
      premium: 100_000,
      retention: 100_000,
      limit: 200_000,
      reinstatements: [1],
      participants: shares('Beta'),
    }),
  ]);
  await book.losses(Y1, [claim('XL', 'C1', 200_000)]);
  await book.do('endorse', { contract: 'XL', changes: { participants: shares('Gamma') }, reason });
  await book.run(Y1);
  expect(await book.owed()).toEqual({ 'Alpha USD': '-30000.00', 'Beta USD': '40000.00', 'Gamma USD': '-60000.00' });
});

describe('a kept claim', () => {
  const ofA = [claim('A', 'C1', 300_000)];
  const ofB = [claim('B', 'C2', 150_000), claim('B', 'C4', 400_000)];
  const moved = { 'Acme USD': '-99500.00', 'Birch USD': '150000.00' };
  beforeEach(async () => {
    await book.contracts([policy('A', 'Acme'), policy('B', 'Birch')]);
    await book.losses(Y1, [...ofA, claim('A', 'C2', 150_000), claim('A', 'C3', 500), claim('B', 'C4', 400_000)]);
    await book.run(Y1);
  });

  it.each([
    ['the same file', [[...ofA, ...ofB]]],
    ['an earlier file', [ofB, ofA]],
    ['a later file', [ofA, ofB]],
  ])('is not kept when %s has it under another insured', async (_, files) => {
    let last;
    for (const rows of files) last = await book.losses(Y2, rows, keep);
    expect(codes(last)).toContain('claim-moved');
    await book.run(Y2);
    expect(await book.owed()).toEqual(moved);
    for (const rows of files) expect(await book.losses(Y2, rows, keep)).toMatchObject({ valued: 0, restated: 0 });
  });

  it('is not kept while a restatement has it elsewhere', async () => {
    await book.losses(Y1, [...ofA, ...ofB], { ...keep, reason });
    await book.run(Y1);
    expect(await book.owed()).toEqual(moved);
    await book.losses(Y1, ofB.slice(1), { missing: 'drop', reason });
    await book.run(Y1);
    expect(await book.owed()).toEqual({ 'Acme USD': '50500.00' });
  });

  it('is kept again when the losses that had it are withdrawn or restated', async () => {
    await book.losses(Y2, [...ofA, ...ofB], keep);
    await book.do('withdrawLosses', { valuation: Y2, contracts: ['B'], reason });
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Acme USD': '50500.00' });
    await book.losses(Y2, ofB);
    await book.losses(Y2, ofB.slice(1), { missing: 'drop', reason });
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Acme USD': '50500.00' });
  });

  it('is kept where another insured merely has the same number', async () => {
    const result = await book.losses(Y2, [...ofA, claim('B', 'C2', 7, { lossDate: '2020-11-11' }), ofB[1]], keep);
    expect(codes(result)).toEqual(['claim-maybe-moved']);
    await book.losses(Y3, [claim('A', 'C4', 1), claim('A', 'C2', 150_000), ofB[1]], keep);
    await book.losses(Y4, [claim('A', 'C2', 150_000), ofB[1]], keep);
    await book.run(Y4);
    expect(await book.owed()).toEqual({ 'Acme USD': '50501.00', 'Birch USD': '7.00' });
  });

  it('is not kept by retro rate either', async () => {
    const rows = [
      claim('A', 'C1', 1, { valuation: Y1 }),
      claim('A', 'C2', 20, { valuation: Y1 }),
      claim('A', 'C1', 1, { valuation: Y2 }),
      claim('B', 'C2', 20, { valuation: Y2 }),
    ];
    const { adjustments } = await rateFiles(
      file('book.json', [policy('A', 'Acme'), policy('B', 'Birch')]),
      [csv(rows)],
      keep,
    );
    expect(adjustments.map(({ total }) => total)).toEqual(['100021.00', '100001.00', '100020.00']);
  });
});

describe('two administrators of one plan', () => {
  const wc = csv([claim('WC', 'W1', 380_000, { valuation: Y2 })], 'wc.csv');
  const gl = csv([claim('GL', 'G1', 250_000, { valuation: '2022-07-05' })], 'gl.csv');
  beforeEach(async () => {
    await book.contracts([plan]);
    await book.losses(Y1, [claim('WC', 'W1', 300_000), claim('GL', 'G1', 150_000)]);
    await book.run(Y1);
  });

  it.each([
    ['together', 'keep', [[wc, gl]]],
    ['together', 'drop', [[wc, gl]]],
    ['in order', 'keep', [[wc], [gl]]],
    ['out of order', 'keep', [[gl], [wc]]],
  ])('both count when their files come %s, with --missing %s', async (_, missing, imports) => {
    for (const sources of imports) {
      await book.do('importLosses', { sources, missing });
      await book.run(Y2);
    }
    expect(await book.owed()).toEqual({ 'Acme USD': '230000.00' });
    for (const sources of imports)
      expect(await book.do('importLosses', { sources, missing })).toMatchObject({ restated: 0 });
    const { items } = await book.do('listClaims', { contract: 'PLAN', valuation: Y2 });
    expect(items.map(({ file }) => file)).toEqual(['gl.csv', 'wc.csv']);
  });

  it('falls back on the kept value when one file is withdrawn', async () => {
    await book.do('importLosses', { sources: [wc, gl], ...keep });
    await book.run(Y2);
    await book.do('withdrawLosses', { valuation: '2022-07-05', reason });
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Acme USD': '130000.00' });
  });

  it('takes only the nearer of two whole loss runs', async () => {
    await book.losses(Y2, [claim('WC', 'W1', 380_000), claim('GL', 'G1', 150_000)]);
    await book.losses('2022-07-05', [claim('WC', 'W1', 390_000), claim('GL', 'G1', 250_000), claim('GL', 'G2', 9)]);
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Acme USD': '130000.00' });
  });
});

it('leaves an endorsed deposit alone when a list changes another term', async () => {
  await book.contracts([policy('A', 'Acme')]);
  await book.do('auditPremium', { contract: 'A', premium: '560000' });
  await book.do('endorse', { contract: 'A', changes: { depositPremium: 560_000 }, reason });
  await book.losses(Y1, [claim('A', 'C1', 450_000)]);
  await book.run(Y1);
  expect(codes(await book.contracts([policy('A', 'Acme', { adjustments: 5 })], { reason }))).toContain(
    'outdated-terms',
  );
  await book.run(Y1);
  expect(await book.owed()).toEqual({ 'Acme USD': '2000.00' });
});

describe('an excluded claim', () => {
  const rows = (policy) => [claim('WC', 'C1', 450_000), claim(policy, 'C2', 80_000)];
  const decide = (step, more) => book.do(`${step}Claim`, { contract: 'PLAN', claim: 'C2', reason, ...more });
  beforeEach(() => book.contracts([plan]));

  it('stays out when it moves to another policy, and counts under both once it is included', async () => {
    await book.losses(Y1, rows('WC'));
    await decide('exclude');
    await book.run(Y1);
    await book.losses(Y2, rows('GL'));
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Acme USD': '50000.00' });
    await decide('include');
    await book.losses(Y3, rows('WC'));
    await book.run(Y3);
    expect(await book.owed()).toEqual({ 'Acme USD': '130000.00' });
  });

  it('is out of the valuations from before it moved', async () => {
    await book.losses(Y1, rows('WC'));
    await book.losses(Y2, rows('GL'));
    await decide('exclude');
    await book.run(Y1);
    expect(await book.owed()).toEqual({ 'Acme USD': '50000.00' });
  });

  it("does not take another policy's claim of the same number with it", async () => {
    await book.losses(Y1, [...rows('WC'), claim('GL', 'C2', 7)]);
    await decide('exclude', { policy: 'WC' });
    await book.losses(Y2, [claim('WC', 'C1', 450_000), claim('GL', 'C2', 7)], { missing: 'drop' });
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Acme USD': '50007.00' });
  });
});

it('verifies after hold, release, audit and hold', async () => {
  await book.contracts([policy('A', 'Acme')]);
  await book.do('hold', { contract: 'A', reason });
  await book.do('release', { contract: 'A', reason });
  await book.do('auditPremium', { contract: 'A', premium: '520000' });
  await book.do('hold', { contract: 'A', reason });
  expect((await book.ledger.verify()).ok).toBe(true);
});

describe('a rejected period', () => {
  const reject = () => book.do('reject', { contract: 'A', reason }, { actor: 'ben' });

  it('does not hide a restatement of the period before it', async () => {
    await book.do('changeSettings', { changes: { approvalThreshold: '60000' } });
    await billAcme(book);
    await book.losses(Y2, [claim('A', 'C1', 650_000)]);
    await book.run(Y2);
    await reject();
    await book.losses(Y1, [claim('A', 'C1', 410_000)], { reason });
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Acme USD': '10000.00' });
    await book.do('approve', { contract: 'A', reason }, { actor: 'ben' });
    expect(await book.owed()).toEqual({ 'Acme USD': '250000.00' });
  });

  it('needs an approval for whatever it bills later', async () => {
    await book.do('changeSettings', { changes: { approvalThreshold: '50000' } });
    await book.contracts([policy('A', 'Acme')]);
    await book.losses(Y1, [claim('A', 'C1', 550_000)]);
    await book.run(Y1);
    await reject();
    for (const depositPremium of [600_000, 550_000, 500_000]) {
      await book.do('endorse', { contract: 'A', changes: { depositPremium }, reason });
      expect((await book.run(Y1)).waiting).toMatchObject([{ needs: 'approval' }]);
    }
    expect(await book.owed()).toEqual({});
  });
});
