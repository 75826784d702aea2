import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { RestoreEvents } from '#platform/event-store';
import { retro } from '../support/cli.js';
import { folder, tool, withTool } from '../support/files.js';
import { openBook } from '../support/book.js';
import { billAcme, claim, policy, reason, treaty, Y1, Y2 } from '../support/desk.js';

let book;
beforeEach(async () => (book = await openBook()));

const pay = (documents, amount, more) => book.do('recordCash', { type: 'payment', documents, amount, ...more });
const open = async (filter) =>
  (await book.rows('listOpenItems', filter)).map(({ payer, number, balance }) => [payer, number, balance]);
const toBirch = () => book.do('endorse', { contract: 'A', changes: { counterparty: 'Birch' }, reason });

describe('withdrawing losses', () => {
  it('takes back what the wrong policy was billed, and lets its period wait', async () => {
    await book.contracts([policy('A', 'Acme'), policy('B', 'Birch')]);
    await book.losses(Y1, [claim('B', 'C1', 450_000)]);
    await book.run(Y1);
    const then = await book.now();
    const input = { valuation: Y1, contracts: ['B'], reason };
    expect(await book.do('withdrawLosses', input, { dryRun: true })).toMatchObject({
      takenBack: [{ contract: 'B', amount: '50000.00' }],
    });
    expect(await book.now()).toBe(then);
    await book.do('withdrawLosses', input);
    await book.losses(Y1, [claim('A', 'C1', 450_000)]);
    expect((await book.run(Y1)).waiting).toMatchObject([{ contract: 'B', needs: 'losses' }]);
    expect(await open()).toEqual([['Acme', 3, '50000.00']]);
    expect(await book.owed({ knownAt: then })).toEqual({ 'Birch USD': '50000.00' });
  });

  it('takes the claims that were kept from them out of later valuations', async () => {
    await billAcme(book);
    await book.losses('2021-12-31', [claim('A', 'X9', 70_000)], { missing: 'drop' });
    await book.losses(Y2, [claim('A', 'C2', 5)], { missing: 'keep' });
    await book.do('withdrawLosses', { valuation: '2021-12-31', reason });
    await book.run(Y2);
    expect(await book.owed()).toEqual({ 'Acme USD': '50005.00' });
  });

  it('is refused for a day without losses, and for a closed contract', async () => {
    await billAcme(book);
    await expect(book.do('withdrawLosses', { valuation: Y2, contracts: ['A'], reason })).rejects.toThrow(
      `It is valued on ${Y1}`,
    );
    await book.do('close', { contract: 'A', reason });
    await expect(book.do('withdrawLosses', { valuation: Y1, reason })).rejects.toMatchObject({
      faults: [{ message: expect.stringContaining('Reopen') }],
    });
  });
});

describe('withdrawing a contract', () => {
  beforeEach(() => billAcme(book));

  it('frees its id for one that starts afresh', async () => {
    await book.do('excludeClaim', { contract: 'A', claim: 'C1', reason });
    await book.do('withdrawContract', { contract: 'A', reason });
    await book.contracts([policy('A', 'Acme', { currency: 'CAD' })]);
    expect((await book.run(Y1)).waiting).toMatchObject([{ needs: 'losses' }]);
    await book.losses(Y1, [claim('A', 'C1', 450_000)]);
    await book.run(Y1);
    expect(await book.owed()).toEqual({ 'Acme CAD': '50000.00' });
    expect(await book.adjustments()).toMatchObject([{ number: 1, currency: 'CAD' }]);
  });

  it('owes the payer its cash, and writes back a write-off', async () => {
    await pay([1], '20000');
    await book.do('recordCash', { type: 'write-off', documents: [1], amount: '50', reason });
    await book.do('withdrawContract', { contract: 'A', reason });
    expect(await open()).toEqual([['Acme', 2, '-20000.00']]);
    await book.do('reverseEntry', { number: 2, reason });
    expect(await open()).toEqual([['Acme', 2, '-20000.00']]);
    await book.do('recordCash', { type: 'refund', documents: [2], amount: '20000' });
    await book.do('reverseEntry', { number: 1, reason: 'It bounced' });
    expect(await open()).toEqual([['Acme', 1, '20000.00']]);
  });

  it('is refused while a treaty reads it', async () => {
    await book.contracts([treaty('QS', { side: 'ceded', premium: 1, subjectContracts: ['A'] })]);
    await expect(book.do('withdrawContract', { contract: 'A', reason })).rejects.toThrow('A is read by QS');
  });
});

describe('reissuing', () => {
  beforeEach(() => billAcme(book));

  it("goes to today's payer, and bills nothing twice", async () => {
    await toBirch();
    const { documents } = await book.do('reissue', { number: 1, reason });
    expect(documents).toMatchObject([
      { payer: 'Acme', amount: '-50000.00', cancels: 1 },
      { payer: 'Birch', amount: '50000.00', replaces: 1 },
    ]);
    await book.run(Y1);
    expect(await open()).toEqual([['Birch', 3, '50000.00']]);
    await expect(book.do('reissue', { number: 1, reason })).rejects.toThrow('replaced by no. 3');
  });

  it('takes along the cash, a dispute, later cash for the old number, and a reversal', async () => {
    const first = () => pay([1], '20000', { reference: 'W1', payer: 'Acme' });
    await first();
    await book.do('dispute', { number: 1, reason });
    await toBirch();
    await book.do('reissue', { number: 1, reason });
    await book.do('reissue', { number: 3, reason });
    expect(await first()).toMatchObject({ repeated: 1 });
    await pay([1], '5000');
    expect(await book.rows('listOpenItems')).toMatchObject([
      { payer: 'Birch', number: 5, balance: '25000.00', dispute: reason },
    ]);
    await book.do('reverseEntry', { number: 1, reason });
    expect(await open()).toEqual([['Birch', 5, '45000.00']]);
    await expect(book.do('reverseEntry', { number: 2, reason })).rejects.toThrow('follows from a cancelled document');
  });

  it("leaves a payer's own credit with that payer", async () => {
    await pay([], '300', { payer: 'Acme', currency: 'USD' });
    await book.do('recordCash', { type: 'offset', documents: [1] });
    await toBirch();
    await book.do('reissue', { number: 1, reason });
    expect(await book.owed()).toEqual({ 'Acme USD': '-300.00', 'Birch USD': '50000.00' });
  });

  it('mends an issue date that lies decades ahead', async () => {
    await book.losses(Y2, [claim('A', 'C1', 460_000)]);
    await book.run(Y2, { issueDate: '2062-07-01' });
    await pay([2], '4000');
    await book.do('reissue', { number: 2, issueDate: '2022-07-01', reason });
    for (const asOf of [undefined, '2062-07-01'])
      expect(await open({ asOf })).toEqual([
        ['Acme', 1, '50000.00'],
        ['Acme', 4, '6000.00'],
      ]);
  });

  withTool('pdftotext')('leaves every document as it was, and says on the new ones what they do', async () => {
    const [before, after] = [folder(), folder()];
    await retro(['document', '1', '--folder', before], book.env);
    await toBirch();
    await book.do('reissue', { number: 1, reason });
    await book.do('withdrawContract', { contract: 'A', reason });
    for (const format of ['pdf', 'xlsx'])
      expect((await retro(['document', '--all', '--folder', after, '--format', format], book.env)).status).toBe(0);
    expect(readFileSync(join(after, 'invoice-1.pdf')).equals(readFileSync(join(before, 'invoice-1.pdf')))).toBe(true);
    const textOf = (name) => tool('pdftotext', join(after, `${name}.pdf`), '-');
    expect(textOf('credit-note-2')).toMatch(/Cancels invoice 1 [^]*Acme/);
    expect(textOf('invoice-3')).toMatch(/Replaces invoice 1 [^]*Birch[^]*450,000.00/);
    expect(textOf('credit-note-4')).toMatch(/Cancels invoice 3 [^]*Birch/);
  });
});

describe('merging payers', () => {
  const merge = (name, mergeInto) => book.do('describeParty', { name, mergeInto, reason });
  beforeEach(async () => {
    await book.contracts([policy('A', 'Acme'), policy('B', 'ACME Inc.')]);
    await book.losses(Y1, [claim('A', 'C1', 450_000), claim('B', 'C2', 380_000)]);
    await book.run(Y1);
  });

  it('makes one account of two, until that is withdrawn', async () => {
    await merge('ACME Inc.', 'Acme');
    await book.do('recordCash', { type: 'offset', documents: [1, 2] });
    expect(await open()).toEqual([['Acme', 1, '30000.00']]);
    await book.losses(Y2, [claim('B', 'C2', 381_000)]);
    await book.run(Y2);
    expect((await book.invoices({ payer: 'Acme' })).map(({ payer }) => payer)).toEqual(['Acme', 'ACME Inc.', 'Acme']);
    expect((await book.do('listStatement', { payer: 'ACME Inc.' })).at(-1).balance).toBe('31000.00');

    await expect(book.do('withdrawMerge', { name: 'ACME Inc.', reason })).rejects.toThrow(
      'entry 1 settles documents of both',
    );
    await book.do('reverseEntry', { number: 1, reason });
    await book.do('withdrawMerge', { name: 'ACME Inc.', reason });
    expect(await book.owed()).toEqual({ 'ACME Inc. USD': '-19000.00', 'Acme USD': '50000.00' });
  });

  it('renames, with the details, and back again', async () => {
    await book.do('describeParty', { name: 'Acme', address: '1 Quay St', taxId: '9' });
    await merge('Acme', 'Zenith');
    expect(await book.do('describeParty', { name: 'Zenith', unset: ['taxId'] })).toEqual({
      name: 'Zenith',
      address: '1 Quay St',
    });
    expect((await book.owed())['Zenith USD']).toBe('50000.00');
    await merge('Zenith', 'Acme');
    expect((await book.owed())['Acme USD']).toBe('50000.00');
    await expect(merge('Acne', 'Acme')).rejects.toThrow('Did you mean "Acme"');
  });
});

it('lets a treaty run on when its commutation is withdrawn', async () => {
  await book.contracts([treaty('QS', { premium: 1000, settleLosses: true })]);
  await book.do('commute', { contract: 'QS', date: '2021-01-31', amount: '700', reason });
  await book.run(Y1);
  expect(await book.owed()).toEqual({ 'Broker USD': '-700.00' });
  await book.do('commute', { contract: 'QS', withdraw: true, reason });
  await book.losses(Y1, [claim('QS', 'C1', 90, { paid: 40 })]);
  await book.run(Y1);
  expect(await book.owed()).toEqual({ 'Broker USD': '-40.00' });
});

it('reopens a month without moving what was posted or cut', async () => {
  await billAcme(book);
  const received = (reference) => pay([1], '1', { date: '2021-07-20', reference });
  await book.do('closeMonth', { month: '2021-08' });
  await received('W1');
  await book.do('cutBatch');
  const batch = await book.do('showJournal', { batch: 1 });
  expect(await book.do('reopenMonth', { month: '2021-07', reason })).toMatchObject({ closedThrough: '2021-06' });
  await received('W2');
  const cash = (await book.do('showJournal')).entries.filter(({ code }) => code.startsWith('C'));
  expect(cash).toMatchObject([
    { code: 'C2', date: '2021-07-20' },
    { code: 'C1', date: '2021-09-01' },
  ]);
  expect(await book.do('showJournal', { batch: 1 })).toEqual(batch);

  await book.do('withdrawBatch', { number: 1, reason });
  expect((await book.do('cutBatch')).batch).toMatchObject({ number: 2, entries: 3 });
});

it('withdraws a saved mapping, and marks a snapshot', async () => {
  await book.contracts([policy('A', 'Acme')]);
  await book.losses(Y1, [claim('A', 'C1', 1)], { saveMapping: 'acme' });
  await book.do('withdrawMapping', { name: 'acme', reason });
  expect(await book.do('listMappings')).toEqual([]);

  const old = await openBook({ workers: false });
  await old.send(RestoreEvents, { source: { name: 'ledger.jsonl', path: 'test/fixtures/format-1/ledger.jsonl' } });
  await old.do('withdrawSnapshot', { number: 1, reason });
  expect(await old.do('showSnapshot', { number: 1 })).toMatchObject({ withdrawn: reason });
});
