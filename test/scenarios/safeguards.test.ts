import { openBook } from '../support/book.js';
import { billAcme, claim, codes, policy, reason, Y1, Y2 } from '../support/desk.js';
import { csv, file } from '../support/files.js';

let book;
beforeEach(async () => (book = await openBook()));

const set = (changes) => book.do('changeSettings', { changes });
const ben = { actor: 'ben' };

describe('a slip', () => {
  const thisMonth = new Date().toISOString().slice(0, 7);
  const nextYear = () => book.losses(Y2, [claim('A', 'C1', 460_000)]);
  const awaiting = async () => {
    await set({ approvalThreshold: '1' });
    await nextYear();
    await book.run(Y2);
  };
  const nothing = () => undefined;

  it.each([
    ['odd-issue-date', nextYear, (author) => book.do('startRun', { valuation: Y2, issueDate: '2062-07-01' }, author)],
    ['odd-issue-date', nothing, (author) => book.do('reissue', { number: 1, issueDate: '2012-07-01', reason }, author)],
    ['future-valuation', nothing, (author) => book.losses('2131-06-30', [claim('A', 'C1', 450_000)], {}, author)],
    [
      'paid-before-invoice',
      nothing,
      (author) => book.do('recordCash', { type: 'payment', documents: [1], amount: '1', date: '2020-01-01' }, author),
    ],
    ['loss-jump', nothing, (author) => book.losses(Y2, [claim('A', 'C1', 45_000_000)], {}, author)],
    [
      'similar-payer',
      nothing,
      (author) => book.do('importContracts', { sources: [file('b.json', [policy('B', 'ACME Inc.')])] }, author),
    ],
    ['no-issuer', () => set({ issuerName: null }), (author) => book.do('startRun', { valuation: Y2 }, author)],
    ['month-not-ended', nothing, (author) => book.do('closeMonth', { month: thisMonth }, author)],
    ['approvals-waiting', awaiting, (author) => book.do('closeMonth', { month: '2022-07' }, author)],
  ])('%s warns, and refuses only under the setting', async (code, prepare, slip) => {
    await set({ issuerName: 'Harbor Mutual' });
    await billAcme(book);
    await prepare();
    expect(codes(await slip({ dryRun: true }))).toEqual([code]);
    await set({ refuseSlips: 'past-periods' });
    expect(codes(await slip({ dryRun: true }))).toEqual([code]);
    for (const refuseSlips of [code, 'all']) {
      await set({ refuseSlips });
      const before = await book.now();
      await expect(slip()).rejects.toMatchObject({ code: 'slip-refused' });
      expect(await book.now()).toBe(before);
    }
  });
});

describe('a second person', () => {
  const refund = (amount, reference) =>
    book.do('recordCash', { type: 'refund', payer: 'Acme', currency: 'USD', amount, reference });
  beforeEach(async () => {
    await billAcme(book);
    await book.do('recordCash', { type: 'payment', payer: 'Acme', currency: 'USD', amount: '950000' });
    await set({ secondPersonThreshold: '40000' });
  });

  it('must approve a large refund, which is then paid once', async () => {
    expect(await refund('900000', 'R1')).toMatchObject({ recorded: [], request: 1 });
    expect(await refund('900000', 'R1')).toMatchObject({ request: 1 });
    await expect(book.do('approveRequest', { number: 1, reason }, { actor: 'ANA' })).rejects.toThrow('Another person');
    expect(await book.owed()).toEqual({ 'Acme USD': '-900000.00' });
    await book.do('approveRequest', { number: 1, reason }, ben);
    await expect(book.do('approveRequest', { number: 1, reason }, ben)).rejects.toThrow('it is approved');
    expect(await refund('900000', 'R1')).toMatchObject({ repeated: 1 });
    expect(await book.owed()).toEqual({});
  });

  it('is not got round by slices, or by a file', async () => {
    expect((await refund('30000', 'R1')).recorded).toHaveLength(1);
    expect(await refund('30000', 'R2')).toMatchObject({ request: 1 });
    const row = { date: '2021-08-01', payer: 'Acme', currency: 'USD', reason };
    const sources = [
      csv([
        { ...row, type: 'payment', amount: 5, reference: 'P' },
        { ...row, type: 'write-off', invoice: 1, amount: 50_000, reference: 'W' },
      ]),
    ];
    expect(await book.do('importPayments', { sources })).toMatchObject({
      recorded: [{ type: 'payment' }],
      requests: [2],
    });
  });

  it.each([
    ['withdrawLosses', { valuation: Y1 }],
    ['withdrawContract', { contract: 'A' }],
    ['withdrawAdjustment', { contract: 'A', number: 1 }],
    ['reissue', { number: 1 }],
    ['describeParty', { name: 'Acme', mergeInto: 'Zenith' }],
    ['reverseEntry', { number: 1 }],
  ])('must approve %s, and nothing happens until then', async (name, input) => {
    const count = (await book.events()).length;
    expect(await book.do(name, { ...input, reason })).toMatchObject({ request: 1 });
    await book.do('rejectRequest', { number: 1, reason }, ben);
    expect(await book.do(name, { ...input, reason })).toMatchObject({ request: 2 });
    expect((await book.events()).slice(count).map(({ type }) => type)).toEqual([
      'RequestMade',
      'RequestRejected',
      'RequestMade',
    ]);
    await book.do('approveRequest', { number: 2, reason }, ben);
    expect((await book.events()).length).toBeGreaterThan(count + 4);
  });

  it('never approves more than was asked for', async () => {
    await book.do('withdrawContract', { contract: 'A', reason });
    await book.losses(Y2, [claim('A', 'C1', 460_000)]);
    await book.run(Y2);
    await expect(book.do('approveRequest', { number: 1, reason }, ben)).rejects.toThrow('would now move 60,000.00 USD');
  });
});
