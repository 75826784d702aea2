import { claim, policy, treaty } from './desk.js';
import { csv, file } from './files.js';

const reason = 'Undone';
const why = { reason: 'The mistake' };
const ben = { actor: 'ben' };

export const BOOK = [
  policy('A', 'Acme', { developmentFactors: [0.08, 0.05] }),
  policy('B', 'Birch', { maximumPremiumFactor: 1.3, opening: { adjustment: 1, billed: 480_000 } }),
  policy('F', 'Fir', {
    facts: ['payroll'],
    lines: [
      { name: 'fee', formula: 'PREVIOUS(fee) + payroll / 100' },
      { name: 'total', formula: 'total + fee' },
    ],
  }),
  treaty('QS', { premium: 900_000, cedingCommission: 0.3, settleLosses: true, currency: 'EUR' }),
  treaty('XL', {
    side: 'ceded',
    premium: 100_000,
    retention: 100_000,
    limit: 200_000,
    reinstatements: [1],
    settleLosses: true,
    subjectContracts: ['A', 'B'],
    participants: [
      { name: 'Alpha', share: 0.6 },
      { name: 'Beta', share: 0.4 },
    ],
  }),
];

export const factOn = (date, value) => ({ sources: [csv([{ contract: 'F', date, name: 'payroll', value }])] });

/** An operation, and the input that undoes it. */
const pair =
  (name, wrong, undoName, right) =>
  async ({ book }) => {
    await book.do(name, { ...wrong, ...why });
    return () => book.do(undoName, { ...right, reason });
  };
const endorsed = (contract, term, wrong) => {
  const right = BOOK.find(({ id }) => id === contract)[term] ?? null;
  return pair('endorse', { contract, changes: { [term]: wrong } }, 'endorse', { contract, changes: { [term]: right } });
};
const standing = async (book, filter) =>
  (await book.invoices(filter)).filter(({ cancels, cancelledBy }) => !cancels && !cancelledBy);

/**
 * Each makes a mistake, and returns what undoes it. `day` is the last period, `rows` its true losses, and `next` the
 * period after it.
 */
export const MISTAKES = {
  async 'losses for a period that has none yet'({ book, next, rows, amount }) {
    await book.losses(
      next,
      rows.map((row) => ({ ...row, incurred: row.incurred + amount() })),
      { missing: 'keep' },
    );
    await book.run(next);
    return () => book.do('withdrawLosses', { valuation: next, reason });
  },
  async 'wrong figures for a period'({ book, day, rows, amount }) {
    await book.losses(day, [claim('A', 'Stray', amount())], { missing: 'keep', ...why });
    return async () => {
      await book.do('withdrawLosses', { valuation: day, contracts: ['A'], reason });
      await book.run(day);
      await book.losses(day, rows);
    };
  },
  async 'a contract that is not ours'({ book, day, amount }) {
    await book.contracts([policy('Z', 'Acme', { firstValuation: day })]);
    await book.losses(day, [claim('Z', 'Z1', amount())]);
    return () => book.do('withdrawContract', { contract: 'Z', reason });
  },
  async 'a wrong fact'({ book, day, payroll, amount }) {
    await book.do('importFacts', { ...factOn(day, amount()), ...why });
    return async () => {
      await book.do('withdrawFact', { contract: 'F', name: 'payroll', date: day, reason });
      await book.run(day);
      await book.do('importFacts', factOn(day, payroll));
    };
  },
  async 'a document to the wrong company'({ book }) {
    const moveAll = async (counterparty, more) => {
      await book.do('endorse', { contract: 'F', changes: { counterparty }, ...more });
      for (const { number } of await standing(book, { contract: 'F' })) await book.do('reissue', { number, ...more });
    };
    await moveAll('Stranger', why);
    return () => moveAll('Fir', { reason });
  },
  async 'a wrong issue date'({ book, pick }) {
    const { documents } = await book.do('reissue', {
      number: pick(await standing(book)).number,
      issueDate: '2062-01-01',
      ...why,
    });
    return () => book.do('reissue', { number: documents[1].number, reason });
  },
  async 'an open item that was paid'({ book, amount }) {
    await book.do('importOpenItems', {
      sources: [file('old.csv', `number,contract,date,balance\nOLD-1,A,2020-05-05,${amount()}\n`)],
    });
    return () => book.do('withdrawOpenItem', { oldNumber: 'OLD-1', reason });
  },
  async 'cash that never came'({ book, pick, amount }) {
    const { number, type } = pick(
      (await book.rows('listOpenItems'))
        .filter(({ number }) => number > 0)
        .map(({ number, amount }) => ({ number, type: amount > 0 ? 'payment' : 'write-off' })),
    );
    const entry = type === 'payment' ? { amount: String(1 + (amount() % 3)) } : why;
    const { recorded } = await book.do('recordCash', {
      type,
      documents: [number],
      ...entry,
      reference: `X${amount()}`,
    });
    await book.do('reissue', {
      number: (await standing(book, { number }))[0]?.number ?? pick(await standing(book)).number,
      ...why,
    });
    return () => book.do('reverseEntry', { number: recorded[0].number, reason });
  },
  async 'an approval in error'({ book, day }) {
    await book.do('changeSettings', { changes: { approvalThreshold: '0' } });
    await book.do('endorse', { contract: 'QS', changes: { cedingCommission: 0.1 }, ...why });
    await book.run(day);
    const { adjustment } = await book.do('approve', { contract: 'QS', ...why }, ben);
    await book.do('changeSettings', { changes: { approvalThreshold: null } });
    return async () => {
      await book.do('withdrawAdjustment', {
        contract: 'QS',
        number: adjustment.number,
        revision: adjustment.revision,
        reason,
      });
      await book.do('endorse', { contract: 'QS', changes: { cedingCommission: 0.3 }, reason });
    };
  },
  async 'a run that should not have been'({ book, day }) {
    await book.do('auditPremium', { contract: 'A', premium: '900000', ...why });
    const { id } = await book.run(day);
    return async () => {
      await book.do('withdrawRun', { id, reason });
      await book.do('auditPremium', { contract: 'A', withdraw: true, reason });
    };
  },
  'a commutation': ({ book, day }) =>
    pair('commute', { contract: 'QS', date: day, amount: '123456.78' }, 'commute', { contract: 'QS', withdraw: true })({
      book,
    }),
  'a cancellation': pair('cancel', { contract: 'A', date: '2020-02-01' }, 'cancel', { contract: 'A', withdraw: true }),
  'an exclusion': pair('excludeClaim', { contract: 'A', claim: 'A1' }, 'includeClaim', { contract: 'A', claim: 'A1' }),
  'a hold': pair('hold', { contract: 'XL' }, 'release', { contract: 'XL' }),
  'a closing': pair('close', { contract: 'A' }, 'reopen', { contract: 'A' }),
  'a merge': pair('describeParty', { name: 'Birch', mergeInto: 'Acme' }, 'withdrawMerge', { name: 'Birch' }),
  'a closed month': pair('closeMonth', { month: '2025-01' }, 'reopenMonth', { month: '2025-01' }),
  'a factor': endorsed('B', 'basicPremiumFactor', 0.35),
  'a deposit': endorsed('A', 'depositPremium', 123_000),
  'an opening amount': endorsed('B', 'opening', { adjustment: 1, billed: 48_000 }),
  'an opening where there is none': endorsed('A', 'opening', { adjustment: 1, billed: 1 }),
  'a participant': endorsed('XL', 'participants', [
    { name: 'Alpha', share: 0.3 },
    { name: 'Gamma', share: 0.7 },
  ]),
};
