import fc from 'fast-check';
import { openBook } from '../support/book.js';
import { claim, Y1, Y2, Y3, Y4 } from '../support/desk.js';
import { BOOK, factOn, MISTAKES } from '../support/mistakes.js';
import { cents } from '../support/terms.js';

const SEEDS = Array.from({ length: Number(process.env.UNDO_SEEDS ?? 2) }, (_, i) => i + 1);

const SPLIT = { commissionAccount: 'commission', lossAccount: 'losses' };

/** What the journal has put on each account, in each currency. */
async function balancesOf(book) {
  const balances = {};
  for (const { debit, credit, amount, currency } of (await book.do('showJournal')).entries) {
    balances[`${debit} ${currency}`] = (balances[`${debit} ${currency}`] ?? 0n) + cents(amount);
    balances[`${credit} ${currency}`] = (balances[`${credit} ${currency}`] ?? 0n) - cents(amount);
  }
  return Object.fromEntries(Object.entries(balances).filter(([, balance]) => balance !== 0n));
}

it.each(SEEDS)('owes and posts after each undoing what a ledger without the mistake does (seed %i)', async (seed) => {
  const numbers = fc.sample(fc.noBias(fc.integer({ min: 1, max: 400_000 })), { seed, numRuns: 2000 });
  const amount = () => numbers.pop();
  const pick = (some) => some[amount() % some.length];
  const clean = await openBook();
  const book = await openBook();
  const both = (act) => Promise.all([clean, book].map(act));

  /** Real money comes for the newest invoice of the ledger with the mistakes, even one that is wrong. */
  async function pay() {
    const invoices = (await book.invoices()).filter(({ type, cancels }) => type === 'invoice' && !cancels);
    const { number, contract, currency, payer, party = payer } = invoices.at(-1);
    const owner = contract === 'F' ? 'Fir' : party;
    if (owner === 'Gamma' || (await clean.invoices({ payer: owner })).length === 0) return;
    const { balance = '0' } = (await book.rows('listOpenItems', { documents: [number], asOf: '2199-01-01' }))[0] ?? {};
    if (Number(balance) < 2) return;
    const entry = { type: 'payment', amount: String(Math.floor(Number(balance) / 2)), reference: `W${amount()}` };
    await book.do('recordCash', { ...entry, documents: [number] });
    await clean.do('recordCash', { ...entry, payer: owner, currency });
  }

  if (seed % 2 === 0) await both((each) => each.do('changeSettings', { changes: SPLIT }));
  await both((each) => each.contracts(BOOK));
  const days = [Y1, Y2, Y3, Y4];
  const shuffled = Object.keys(MISTAKES)
    .map((name) => ({ name, year: amount() % 3, turn: amount() }))
    .sort((a, b) => a.turn - b.turn);
  for (const [year, day] of days.slice(0, 3).entries()) {
    const rows = ['A1', 'A2', 'B1', 'F1', 'QS1'].map((number) => {
      const incurred = amount();
      return claim(number.slice(0, -1), number, incurred, { paid: Math.floor(incurred / 2) });
    });
    const payroll = amount();
    await both((each) => each.losses(day, rows));
    await both((each) => each.do('importFacts', factOn(day, payroll)));
    await both((each) => each.run(day));

    for (const { name } of shuffled.filter((each) => each.year === year)) {
      const before = (await book.events()).length;
      const undo = await MISTAKES[name]({ book, day, next: days[year + 1], rows, payroll, amount, pick });
      if (amount() % 4 > 0) await book.run(day);
      if (amount() % 2 > 0) await pay();
      await undo();
      await book.run(day);

      expect([name, await book.owed()]).toEqual([name, await clean.owed()]);
      expect([name, await book.owed({ asOf: '2199-01-01' })]).toEqual([name, await clean.owed()]);
      expect([name, await balancesOf(book)]).toEqual([name, await balancesOf(clean)]);
      expect([name, (await book.do('reviewMonth', { month: '2199-01' })).agrees]).toEqual([name, true]);
      const reasons = (await book.events()).slice(before).map(({ reason }) => reason);
      expect(reasons.indexOf('Undone')).toBeGreaterThan(0);
    }
  }
});
