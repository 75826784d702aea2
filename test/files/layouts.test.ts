import { ON_THE_DAY, read, refused, rowsOf } from '../support/read.js';

const CLAIMS = ['K1,Ann,02/13/2023,1000', 'K2,Total loss,05/17/2023,2000'];
const report = (...rows) => rowsOf('Claim,Note,Date of Loss,Incurred', ...CLAIMS, ...rows);
const numbers = async (content, options, more) =>
  (await read(content, { ...ON_THE_DAY, ...options }, more)).claims.map(({ claim }) => claim).join();

it.each([
  '2,Subtotal,,3000',
  '2,Newark Total,,3000',
  '2 claims,,,3000',
  '2,,,3000',
  'Count: 2,,,3000',
  'All Claims,,,3000',
  '2023 Policy Year,,,3000',
  'Newark,,,3000',
  'Average,,,1500',
])('never bills the summary row %s', async (row) => {
  expect(await numbers(`${report(row)}\nGrand Total,,,,3000`)).toBe('K1,K2');
});

it('checks a subtotal that has a count, and keeps a claim that only lacks its date', async () => {
  expect(await refused(report('2,Subtotal,,3001'))).toMatch(/The total is 3,001.00/);
  expect(await read(report('77,Total loss,,500'), ON_THE_DAY)).toMatchObject({
    claims: { length: 3 },
    warnings: ['no-loss-date'],
  });
});

it('does not join claims by an occurrence that means none', async () => {
  const under = (id) => rowsOf('claim,occurrence,lossDate,incurred', `K1,${id},2023-02-13,5`, `K2,${id},2023-05-17,6`);
  for (const id of ['N/A', '-', 'NULL'])
    expect((await read(under(id), ON_THE_DAY)).claims.map(({ occurrence }) => occurrence)).toEqual([
      undefined,
      undefined,
    ]);
  expect(await refused(under('0'))).toMatch(/share the occurrence "0", which may mean none/);
  expect((await read(under('A7'), ON_THE_DAY)).warnings).toEqual(['occurrence-dates']);
});

it.each([
  ['Third Party Recovery', '100', {}, 'recovered'],
  ['Collections', '100', {}, 'recovered'],
  ['Attorney Fees', '60', { alae: 'inside' }, 'alaePaid'],
  ['Injury Onset Date', '2023-05-17', {}, 'lossDate'],
  ['Master Claim Number', 'M1', {}, 'occurrence'],
])('asks what %s holds', async (heading, cell, terms, column) => {
  const content = rowsOf(`claim,incurred,${heading}`, `K1,500,${cell}`);
  expect(await refused(content, ON_THE_DAY, { terms })).toContain(`--map "${heading}=${column}"`);
  expect(await numbers(content, { map: [`${heading}=ignore`] }, { terms })).toBe('K1');
});

it('does not ask about a column that cannot change the bill', async () => {
  expect(
    await numbers(rowsOf('claim,incurred,Collections,Attorney Fees,Defense Counsel', 'K1,500,0.00,60,Smith 2')),
  ).toBe('K1');
});

it('knows more headings for dates, recoveries and expense', async () => {
  const content = rowsOf(
    'claim,Date of Injury/Illness,Paid,Reserve Bal,Recovery Paid,Defense Costs',
    'K1,02/13/2023,1000,500,100,60',
  );
  expect((await read(content, ON_THE_DAY)).claims).toMatchObject([
    { lossDate: '2023-02-13', incurred: '1500.00', recovered: '100.00', alaeIncurred: '60.00' },
  ]);
});

it('takes the policy from a title, from the head of each group, or from a flag', async () => {
  const table = 'claim,note,incurred\nK1,x,5\n';
  expect(await numbers(`Policy Number: C-1\n${table}Policy No.,C-2\nK2,x,6\nPolicy: C-1\nK3,x,7`)).toBe('K1,K3');
  expect(await refused(`Policy Number: C-1, C-2\n${table}`)).toMatch(/--policy/);
  expect(await numbers(table, { policy: 'C-1' })).toBe('K1');
});

it('heeds a currency in a title, and passes over a prior valuation', async () => {
  expect(await refused(`All amounts in EUR\n${report()}`)).toMatch(/The amount is in EUR/);
  expect(
    (await read(`Prior Valuation Date: 06/30/2023\nCurrent Valuation Date: 06/30/2024\n${report()}`)).claims,
  ).toHaveLength(2);
});

it('reads stray quotes, and quoted cells of several lines, wherever the pieces of a long file end', async () => {
  const notes = ['"Slip" on ice', '"two\nlines, ""quoted"""', '6" pipe', 'plain'];
  const rows = Array.from(
    { length: 9000 },
    (_, i) => `C-1\tK${10_000 + i}\t${notes[i % 50 === 0 ? 0 : 1 + (i % 3)]}\t${i}`,
  );
  const { claims } = await read(['policy\tclaim\tnote\tincurred', ...rows].join('\r\n'), ON_THE_DAY);
  expect(claims.map(({ incurred, row }) => `${incurred} ${row}`)).toEqual(rows.map((_, i) => `${i}.00 ${i + 2}`));
});

it('reads a header of two rows, and never a part as the whole', async () => {
  const content = 'Policy,Claim,Paid,,Reserve,\n,,Indemnity,Medical,Indemnity,Medical\nC-1,K1,1,2,3,4';
  expect((await read(content, ON_THE_DAY)).claims).toMatchObject([{ paid: '3.00', incurred: '10.00' }]);
});
