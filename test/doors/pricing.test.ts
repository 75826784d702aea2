import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { IssueToken } from '#oversight/access';
import { serveBook } from '../support/api.js';
import { openBook } from '../support/book.js';
import { retro, retroJson, until } from '../support/cli.js';
import { file, folder } from '../support/files.js';
import { near } from '../support/near.js';
import { policy, treaty } from '../support/terms.js';

const observed = { observed: [40000, 60000, 140000] };

it('prices without a database, draws diagrams, and refuses with status 2', async () => {
  const cwd = folder();
  const { acceptable } = await retroJson(
    ['price', resolve('examples/pricing/campana-2024.json'), '--diagrams', '.'],
    {},
    cwd,
  );
  const refused = await retro([
    'price',
    file('bad.json', { model: { aggregate: { family: 'lomax', shape: 0.9, scale: 1 } } }).path,
  ]);

  expect([acceptable.agreed, readdirSync(cwd)]).toEqual([true, ['lee-table-m.svg']]);
  expect(refused).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(/mean is infinite/) });
  expect((await retro(['discount', resolve('examples/pricing/gillam-snader.json')])).stdout).toMatch(
    /ex-medical .* 24\.00% +1\.1765/,
  );
});

it('records what it priced, which then bills that premium and is in balance', async () => {
  const book = await openBook();
  const request = {
    model: observed,
    expenses: 15000,
    contract: policy({ basicPremium: null, maximumPremium: 125000 }),
    solve: { for: 'basicPremium' },
  };
  await retroJson(['price', file('quote.json', request).path, '--record'], book.env);
  await book.losses('2024-07-01', { K1: 60000 });
  await book.run('2024-07-01');
  const check = await retroJson(
    ['price', file('model.json', { model: observed, expenses: 10000 }).path, '--recorded', 'C-1'],
    book.env,
  );

  // (b + 40,000) + (b + 60,000) + 125,000 = 3 × 95,000.
  expect((await book.adjustments())[0].figures).toMatchObject({ basicPremium: '30000.00', premium: '90000.00' });
  near(check.balance.imbalance, 5000, 1e-6);
});

it('prices, fits and discounts through the API, at once or as a job', async () => {
  const book = await openBook({ workers: ['price'] });
  await book.contracts(policy());
  await book.losses('2024-07-01', Object.fromEntries(Array.from({ length: 10 }, (_, i) => [`K${i}`, 1000 * (i + 1)])));
  const api = await serveBook(book);
  const headers = {
    authorization: `Bearer ${(await book.send(IssueToken, { owner: 'ana', roles: ['analyst'] })).token}`,
  };
  const call = async (path, body) =>
    (await fetch(api.url + path, { method: body ? 'POST' : 'GET', headers, body: JSON.stringify(body) })).json();
  const queued = async (request) => {
    const { id } = await call('/v1/pricings', request);
    return until(() => call(`/v1/pricings/${id}`).then((pricing) => pricing.status !== 'queued' && pricing));
  };
  near(
    (await call('/v1/price', { fit: { contracts: ['C-1'], family: 'empirical' }, recorded: 'C-1' })).expected.premium,
    75000,
    0.01,
  );
  expect((await call('/v1/fit', { contracts: ['C-1'], factor: 2 })).observedMean).toBe(11000);
  expect(await call('/v1/price', { model: observed, contract: { kind: 'retor' } })).toMatchObject({ status: 400 });
  expect(await queued({ model: observed })).toMatchObject({ status: 'done', price: { expected: { loss: 80000 } } });
  expect(await queued({ model: { observed: [0] } })).toMatchObject({
    status: 'refused',
    refusal: expect.stringMatching(/Every total is 0/),
  });
  near(
    (await call('/v1/discount', JSON.parse(readFileSync('examples/pricing/gillam-snader.json', 'utf8'))[4])).discount,
    0.24,
    1e-12,
  );
});

it('solves the rate of a treaty on subject premium, and records it as a rate', async () => {
  const book = await openBook({ workers: false });
  const contract = treaty({ premium: undefined, subjectPremium: 3_000_000, rate: 0.01, aggregateDeductible: 100_000 });
  const request = { model: { observed: [50_000, 300_000] }, contract, solve: { for: 'premium', lossRatio: 0.8 } };
  // The layer loses 100,000 on average, so the premium is 125,000.
  const { solved } = await retroJson(['price', file('request.json', request).path, '--record'], book.env);
  const { terms, deposit } = await book.do('showContract', { contract: 'C-1' });
  expect([Math.round(solved), deposit, terms.premium]).toEqual([125_000, '125000.00', undefined]);
  expect([Number(terms.subjectPremium), Number(terms.rate)]).toEqual([3_000_000, expect.closeTo(125 / 3000, 9)]);
});
