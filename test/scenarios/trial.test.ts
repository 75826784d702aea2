import { readdirSync, readFileSync } from 'node:fs';
import { openBook } from '../support/book.js';
import { claim, policy, Y1 } from '../support/desk.js';

it('reads terms as they are typed, and rates an example before the parties are known', async () => {
  const book = await openBook({ workers: false });
  const terms = {
    kind: 'treaty',
    premium: '100,000',
    share: '40%',
    retention: '500,000',
    limit: '1,000,000',
    reinstatements: ['50%'],
  };
  const trial = await book.do('tryTerms', { terms, losses: ['750,000'] });

  expect(trial.terms).toEqual({
    ...terms,
    premium: '100000',
    share: '0.4',
    retention: '500000',
    limit: '1000000',
    reinstatements: ['0.5'],
  });
  // A quarter of the limit is reinstated at half the premium: 40% of 112,500.
  expect(trial.example).toMatchObject({ deposit: '40000.00', total: '45000.00' });
  expect(await book.events()).toEqual([]);
});

it.each([
  [{ share: '0,4' }, 'share'],
  [{ share: '40' }, 'share'],
  [{ premium: '1.000,50' }, 'premium'],
  [{ limit: '10%' }, 'limit'],
  [{ slidingScale: [['50%', 'x']] }, 'slidingScale.0.1'],
  [{ participants: [{ name: 'A', share: 'half' }] }, 'participants.0.share'],
  [{ reinstatements: ['', '1'], limit: '5' }, 'reinstatements.0'],
])('never guesses at %j', async (more, term) => {
  const book = await openBook({ workers: false });
  const { faults, example } = await book.do('tryTerms', { terms: { kind: 'treaty', premium: '1', ...more } });

  expect([faults.map((fault) => fault.term), example]).toEqual([[term], undefined]);
});

it("tries new lines on a contract's own claims, and says why where it cannot", async () => {
  const book = await openBook({ workers: false });
  await book.contracts([policy('A', 'Acme')]);
  await book.losses(Y1, [claim('A', 'K1', 1000), claim('A', 'K2', 30)]);
  const lines = [
    { name: 'fee', per: 'claim', formula: 'MIN(incurred * 10%, 50)' },
    { name: 'total', formula: 'total + SUM(fee)' },
  ];
  const { example, lines: known } = await book.do('tryTerms', { contract: 'A', terms: { lines } });

  expect(example).toMatchObject({
    valuation: Y1,
    total: '101083.00',
    claims: [{ lines: { fee: '50.00' } }, { lines: { fee: '3.00' } }],
  });
  expect(known).toContain('basicPremium');
  const lacking = await book.do('tryTerms', { contract: 'A', terms: { lines, columns: { state: 'text' } } });
  expect(lacking.example.note).toMatch(/changed which columns A keeps/);
});

it('has an example for every sample plan and every treaty of the sample programme', async () => {
  const book = await openBook({ workers: false });
  const read = (path) => [JSON.parse(readFileSync(path, 'utf8'))].flat();
  const treaties = read('examples/programme/contracts.json');
  const plans = readdirSync('examples/plans')
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => read(`examples/plans/${name}`));
  const kinds = [{ kind: 'custom' }, policy('A', 'Acme'), { kind: 'treaty', premium: 1000 }];
  for (const terms of treaties) expect((await book.do('tryTerms', { terms })).example.total).toMatch(/^-?\d/);
  for (const { name, lines, values, columns, facts } of plans) {
    const own = { lines, values, columns, facts };
    const trials = await Promise.all(kinds.map((kind) => book.do('tryTerms', { terms: { ...kind, ...own } })));
    for (const { faults, example } of trials)
      expect([name, faults.length > 0 || (example.total ?? example.note) !== undefined]).toEqual([name, true]);
  }
});
