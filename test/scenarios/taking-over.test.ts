import { rateFiles } from '#book/intake';
import { openBook } from '../support/book.js';
import { billAcme, claim, codes, policy, reason, treaty, Y1, Y2, Y3, Y4 } from '../support/desk.js';
import { csv, file } from '../support/files.js';

let book;
beforeEach(async () => (book = await openBook()));

const developing = { developmentFactors: [0.08, 0.05, 0.02, 0.01] };
const takenOver = (billed) => policy('A', 'Acme', { ...developing, opening: { adjustment: 3, billed } });
const items = (text) => ({ sources: [file('open.csv', text)] });

describe('an opening', () => {
  it('goes on with the next adjustment of the same schedule', async () => {
    await book.contracts([takenOver(490_000)]);
    await book.losses(Y4, [claim('A', 'C1', 420_000)]);
    await book.run(Y4);
    // 100,000 + 420,000 + 1% of 500,000, less 490,000.
    expect(await book.adjustments()).toMatchObject([{ number: 4, amount: '35000.00' }]);
    expect(await book.owed()).toEqual({ 'Acme USD': '35000.00' });
  });

  it('may be negative, for a treaty that has paid more than it received', async () => {
    const opening = { adjustment: 3, billed: -100_000 };
    await book.contracts([treaty('QS', { premium: 1_000_000, cedingCommission: 0.3, settleLosses: true, opening })]);
    await book.losses(Y4, [claim('QS', 'C1', 900_000, { paid: 850_000 })]);
    await book.run(Y4);
    expect(await book.adjustments()).toMatchObject([{ number: 4, total: '-150000.00', amount: '-50000.00' }]);
  });

  it('is shared among the participants', async () => {
    const participants = [
      { name: 'Alpha', share: 0.75 },
      { name: 'Beta', share: 0.25 },
    ];
    const layer = { premium: 100_000, retention: 100_000, limit: 200_000, reinstatements: [1] };
    await book.contracts([treaty('XL', { ...layer, participants, opening: { adjustment: 1, billed: 120_000 } })]);
    await book.losses(Y2, [claim('XL', 'C1', 220_000)]);
    await book.run(Y2);
    // 60% of the limit is used, so 160,000 is due in all.
    expect(await book.owed()).toEqual({ 'Alpha USD': '30000.00', 'Beta USD': '10000.00' });
  });

  it('takes over a deficit that is carried forward', async () => {
    const year = (id, billed, more) =>
      treaty(id, { premium: 1000, profitCommission: { share: 0.5 }, opening: { adjustment: 1, billed }, ...more });
    // The old year's deficit of 200 left a profit of 400, of which half was returned.
    await book.contracts([
      year('Old', 1000, { effective: '2019-06-01', expiry: '2020-06-01' }),
      year('New', 800, { carryForwardFrom: 'Old' }),
    ]);
    await book.losses(Y1, [claim('Old', 'C1', 1200), claim('New', 'C2', 400)]);
    expect((await book.do('reconcile')).items).toMatchObject([{ difference: '0.00' }, { difference: '0.00' }]);

    await book.losses(Y2, [claim('Old', 'C1', 1300), claim('New', 'C2', 400)]);
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Broker USD': '50.00' });
  });

  it('gives PREVIOUS its figures, or has them worked out from the history', async () => {
    const lines = [
      { name: 'fund', formula: 'PREVIOUS(fund) + 10' },
      { name: 'total', formula: 'fund' },
    ];
    const custom = (id, opening) => ({ ...treaty(id), kind: 'custom', counterparty: id, lines, opening });
    await book.contracts([
      custom('Given', { adjustment: 2, billed: 25, figures: { fund: 25 } }),
      custom('Worked', { adjustment: 2, billed: 20 }),
    ]);
    await book.losses(Y3, [claim('Given', 'C1', 1), claim('Worked', 'C2', 1)]);
    expect((await book.run(Y3)).waiting).toMatchObject([{ contract: 'Worked', needs: 'losses' }]);
    for (const day of [Y1, Y2]) await book.losses(day, [claim('Worked', 'C2', 1)]);
    await book.run(Y3);
    expect(await book.adjustments()).toMatchObject([
      { number: 3, total: '35.00' },
      { number: 3, total: '30.00' },
    ]);
  });

  it('never bills its history, and reconciles and explains with it', async () => {
    await book.contracts([takenOver(489_000)]);
    expect(await book.do('reconcile')).toMatchObject({ items: [], note: expect.stringContaining('1 opening') });
    for (const [day, loss] of [
      [Y1, 100_000],
      [Y2, 200_000],
      [Y3, 380_000],
    ])
      await book.losses(day, [claim('A', 'C1', loss)]);
    expect((await book.do('reconcile')).items).toMatchObject([
      { contract: 'A', billed: '489000.00', total: '490000.00', difference: '1000.00' },
    ]);
    expect(await book.run(Y3)).toMatchObject({ adjustments: 0 });

    await book.losses(Y4, [claim('A', 'C1', 420_000)]);
    await book.run(Y4);
    const { causes } = await book.do('explain', { contract: 'A' });
    expect(Object.fromEntries(causes.map(({ cause, amount }) => [cause, amount]))).toEqual({
      'opening-difference': '1000.00',
      'development-premium': '-5000.00',
      development: '40000.00',
    });
    await book.losses(Y3, [claim('A', 'C1', 1)], { reason });
    expect(await book.run(Y4)).toMatchObject({ adjustments: 0 });
  });

  it('is missed aloud, and takes back the past periods when it comes late', async () => {
    await book.contracts([policy('A', 'Acme', developing)]);
    for (const day of [Y1, Y2, Y3, Y4]) await book.losses(day, [claim('A', 'C1', day === Y4 ? 420_000 : 380_000)]);
    expect(codes(await book.do('startRun', { valuation: Y4 }, { dryRun: true }))).toContain('past-periods');
    await book.run(Y4);
    await book.contracts([takenOver(490_000)], { reason });
    await book.run(Y4);
    expect(await book.owed()).toEqual({ 'Acme USD': '35000.00' });
    expect(await book.adjustments()).toMatchObject([{ number: 4 }]);
  });

  it('holds in retro rate too', async () => {
    const rows = [claim('A', 'C1', 380_000, { valuation: Y3 }), claim('A', 'C1', 420_000, { valuation: Y4 })];
    const { adjustments } = await rateFiles(file('a.json', takenOver(490_000)), [csv(rows)], {});
    expect(adjustments).toMatchObject([{ number: 4, amount: '35000.00' }]);
  });
});

describe('open items', () => {
  const AGED = `Customer,Invoice No,Type,Invoice Date,Due Date,Amount,Balance
Acme,INV 1042,Invoice,2021-01-10,2021-02-09,"9,000.00","4,000.00"
Acme,1,Credit note,2021-03-01,2021-03-31,250.00,250.00
Acme,INV 7,Invoice,2020-01-10,2020-02-09,10.00,0.00
Total,,,,,"9,260.00","3,750.00"
`;
  beforeEach(() => billAcme(book));

  it('age, take cash and stand on statements under their old numbers, and post no revenue', async () => {
    const totals = [{ invoices: '4000.00', creditNotes: '250.00', net: '3750.00' }];
    expect(await book.do('importOpenItems', items(AGED))).toMatchObject({ recorded: 2, settled: 1, totals });
    expect(await book.do('importOpenItems', items(AGED))).toMatchObject({ recorded: 0, unchanged: 2 });
    expect(await book.rows('listAgeing', { asOf: '2021-03-15' })).toMatchObject([
      { notDue: '-250.00', days31To60: '4000.00' },
    ]);

    await book.do('importPayments', items('date,amount,invoice,reference\n2021-04-01,1000,inv 1042,W1\n'));
    await expect(book.do('recordCash', { type: 'offset', documents: ['INV 1042', 1] })).rejects.toMatchObject({
      faults: [{ message: expect.stringMatching(/new:1 .* old:1 /) }],
    });
    await book.do('recordCash', { type: 'offset', documents: ['INV 1042', 'old:1'] });
    expect(await book.rows('listOpenItems')).toMatchObject([
      { oldNumber: 'INV 1042', balance: '2750.00' },
      { number: 1 },
    ]);
    const statement = await book.do('listStatement', { payer: 'Acme' });
    expect([statement[0].oldNumber, statement.at(-1).balance]).toEqual(['INV 1042', '52750.00']);
    const { entries } = await book.do('showJournal');
    expect(entries.filter(({ credit }) => credit.startsWith('revenues'))).toMatchObject([{ amount: '50000.00' }]);
    expect(entries.filter(({ credit }) => credit.startsWith('equity'))).toMatchObject([{ amount: '4000.00' }]);
  });

  it('leave their cash with the payer when they are withdrawn, and can come in again', async () => {
    await book.do('importOpenItems', items(AGED));
    await book.do('recordCash', { type: 'payment', documents: ['INV 1042'], amount: '1000' });
    await book.do('withdrawOpenItem', { oldNumber: 'INV 1042', reason });
    expect(await book.owed()).toEqual({ 'Acme USD': '48750.00' });
    expect(await book.do('importOpenItems', items(AGED.replace('4,000', '3,000')))).toMatchObject({ recorded: 1 });
    expect(await book.owed()).toEqual({ 'Acme USD': '51750.00' });
  });

  it.each([
    ['number,payer,date,balance\n5,Acme,2021-01-01,10\n5,Acme,2021-01-01,10\n', /also stands in row 2/],
    ['number,payer,date,balance\n5,Stranger,2021-01-01,10\n', /currency cannot be told/],
    ['number,payer,date,balance\n5,Acme,2021-01-01,€10\n', /is in €/],
    ['number,payer,date,balance\n5,Acme,2021-01-01,1,200\n', /has 5 cells/],
    ['number,payer,date,balance,type\n5,Acme,2021-01-01,-10,invoice\n', /negative balance/],
    ['number,payer,date,due,balance\n5,Acme,2021-02-01,2021-01-02,10\n', /before its date/],
    ['number,payer,balance\n5,Acme,10\n', /needs the columns/],
  ])('refuse %j', async (text, message) => {
    await expect(book.do('importOpenItems', items(text))).rejects.toMatchObject({
      faults: [{ message: expect.stringMatching(message) }],
    });
  });
});

it('numbers documents from where the settings say, with a prefix that cash can quote', async () => {
  await book.do('changeSettings', { changes: { firstDocumentNumber: 5001, documentPrefix: 'RL26' } });
  await billAcme(book);
  await expect(book.do('changeSettings', { changes: { firstDocumentNumber: 7 } })).rejects.toThrow(
    '5001 is issued already',
  );
  await book.do('changeSettings', { changes: { firstDocumentNumber: 6000 } });
  await book.losses(Y2, [claim('A', 'C1', 460_000)]);
  await book.run(Y2);
  expect(await book.invoices()).toMatchObject([{ number: 5001, prefix: 'RL26' }, { number: 6000 }]);
  await book.do('recordCash', { type: 'payment', documents: ['rl265001'], amount: '50000' });
  expect(await book.rows('listOpenItems')).toMatchObject([{ number: 6000 }]);
});
