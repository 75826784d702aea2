import { openBook } from '../support/book.js';
import { retroJson } from '../support/cli.js';
import { billAcme, claim, reason, treaty, Y1 } from '../support/desk.js';
import { refusal } from '../support/terms.js';

it('says what a claim or a term would do to the bill, and records nothing', async () => {
  const book = await openBook();
  await billAcme(book);
  const before = await book.now();
  expect(await retroJson(['what-if', 'A', '--claim', 'C1=400,000.50'], book.env)).toMatchObject({
    total: '500000.50',
    amount: '-49999.50',
    causes: [{ claim: 'C1', amount: '-49999.50' }],
  });
  const both = ['what-if', 'A', '--claim', 'C1=600000', '--set', 'accidentLimit=470000'];
  expect(await retroJson(both, book.env)).toMatchObject({ amount: '20000.00' });
  expect(await book.do('whatIf', { contract: 'A' })).toMatchObject({ amount: '0.00', causes: [] });
  expect(await refusal(book.do('whatIf', { contract: 'A', claims: { C2: '1' } }))).toContain('Did you mean "C1"?');
  expect(await refusal(book.do('whatIf', { contract: 'A', set: { basicPremiumFactor: 'high' } }))).toContain(
    'basicPremiumFactor',
  );
  expect(await book.now()).toBe(before);
});

it('gives each participant of a treaty what the real change then bills', async () => {
  const book = await openBook();
  const participants = [
    { name: 'Alpha', share: 0.6 },
    { name: 'Beta', share: 0.4 },
  ];
  const layer = { premium: 100_000, retention: 100_000, limit: 400_000, reinstatements: [1], settleLosses: true };
  await billAcme(book, treaty('XL', { side: 'ceded', ...layer, subjectContracts: ['A'], participants }));
  const supposed = await book.do('whatIf', {
    contract: 'XL',
    claims: { C1: '300000' },
    changes: { retention: 200_000 },
  });
  // 100,000 is recovered, and the reinstatement premium falls from 87,500 to 25,000.
  expect(supposed.parts.map(({ amount }) => amount)).toEqual(['97500.00', '65000.00']);

  await book.losses(Y1, [claim('A', 'C1', 300_000, { paid: 300_000 })], { reason });
  await book.endorse({ retention: 200_000 }, 'XL');
  await book.run(Y1);
  expect((await book.amounts({ contract: 'XL' })).slice(-2)).toEqual(['97500.00', '65000.00']);
});
