import { ON_THE_DAY, read, refused, rowsOf } from '../support/read.js';

const first = async (content, options) => (await read(content, { ...ON_THE_DAY, ...options })).claims[0];

describe('amount columns', () => {
  it.each([
    [
      'Indemnity Paid,Medical Paid,Expense Paid,Indemnity Reserve,Medical Reserve,Expense Reserve',
      '10,20,5,100,200,7',
      {},
    ],
    [
      'Ind Paid,Med Paid,Exp Paid,Total Paid,Ind Reserve,Med Reserve,Exp Reserve,Total Incurred',
      '10,20,5,35,100,200,7,342',
      {},
    ],
    ['Loss Paid,Loss Reserve,ALAE Paid,ALAE Reserve,Recovery,Net Incurred', '30,300,5,7,2,340', { recovered: '2.00' }],
    ['Paid,Reserve,Expense Paid,Expense Reserve,Recoveries,Total Incurred', '30,300,5,7,-2,340', { recovered: '2.00' }],
    ['paid,reserve,incurred,alaePaid,alaeReserve', '30,300,330,5,7', {}],
  ])('counts nothing twice under %s', async (headings, row, more) => {
    expect(await first(rowsOf(`claim,${headings}`, `K1,${row}`))).toMatchObject({
      paid: '30.00',
      incurred: '330.00',
      alaePaid: '5.00',
      alaeIncurred: '12.00',
      ...more,
    });
  });

  it('tells "total reserves" from the figures, or asks', async () => {
    expect(await first(rowsOf('claim,Paid,Outstanding,Total Reserves', 'K1,30,70,100'))).toMatchObject({
      incurred: '100.00',
    });
    const open = rowsOf('claim,Paid,Total Reserves', 'K1,30,100');
    expect(await refused(open)).toMatch(/--map "Total Reserves=reserve", or --map "Total Reserves=incurred"/);
    expect(await first(open, { map: ['Total Reserves=reserve'] })).toMatchObject({ incurred: '130.00' });
  });
});

it.each([
  [
    'a row that does not tie',
    rowsOf('claim,paid,reserve,incurred', 'K1,30,70,101'),
    /row 2, column "incurred": It is 101.00, but .* give 100.00/,
  ],
  ['an open decimal mark', rowsOf('claim,incurred', 'K1,1.250'), /--decimal point or --decimal comma/],
  ['an open day-month order', rowsOf('claim,lossDate,incurred', 'K1,03/04/2023,5'), /--dates mdy or --dates dmy/],
  [
    'both day-month orders',
    rowsOf('claim,lossDate,incurred', 'K1,13/04/2023,5', 'K2,04/13/2023,5'),
    /row 3.*does not agree with "13\/04\/2023"/,
  ],
  [
    'a wrong total',
    `${rowsOf('claim,incurred', 'K1,5', 'K2,6')}\nTotal,,12`,
    /row 4, column "incurred": The total is 12.00, but the claims add up to 11.00/,
  ],
  ['a claim twice', rowsOf('claim,incurred', 'K1,5', 'K1,6'), /row 3, column "claim".*K1 also stands in row 2/],
  ['an unquoted separator', rowsOf('claim,incurred', 'K1,1,250.00'), /row 2: The row has 4 cells/],
  ['an open quote', rowsOf('claim,incurred', 'K1,5', '"K2,6'), /row 3: A quoted cell is not closed/],
  [
    'another currency',
    rowsOf('claim,incurred', 'K1,€5'),
    /column "incurred": The amount is in €, but contract C-1 is in USD/,
  ],
  ['another currency in a heading', rowsOf('claim,Incurred (GBP)', 'K1,5'), /The amount is in GBP/],
  ['amounts in thousands', `Amounts in thousands\n${rowsOf('claim,incurred', 'K1,5')}`, /not in units/],
  ['no claim column', rowsOf('Dossier,incurred', 'K1,5'), /--map "Dossier=claim", or --rows unnumbered/],
  ["a spreadsheet's error", rowsOf('claim,incurred', '#REF!,5'), /column "claim": "#REF!" is a spreadsheet's error/],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), /\.xls.*Save As/],
  ['a PDF', '%PDF-1.7\n', /It is a PDF.*xlsx or CSV/],
  ['a web page', '<html><table>', /web page.*Save As/],
  ['an empty file', '', /is empty/],
  ['too many columns', `claim,incurred${',x'.repeat(1000)}`, /more than 1,000 columns/],
  ['too long a cell', rowsOf('claim,incurred,note', `K1,5,${'x'.repeat(32_768)}`), /longer than 32,767 characters/],
  ['deep nesting', `${'['.repeat(40)}${']'.repeat(40)}`, /nested more than 16 deep/],
  ['deep nesting that is never closed', '['.repeat(5_000_000), /nested more than 16 deep/],
  ['too long a record', `[{"claim": [${'[],'.repeat(1_500_000)}0]}]`, /longer than 4 MiB/],
  ['JSON that is cut short', '{"claims": [\n{"claim": 1},\n{"claim": 2}', /row 1: It is not valid JSON/],
  ['a comma too many', '[\n{"claim": 1},\n]', /row 3: It is not valid JSON/],
  ['a field twice', '[{"policy": "C-1", "claim": "K1", "incurred": 5, "incurred": 6}]', /"incurred" stands twice/],
])('refuses %s', async (_, content, message) => {
  expect(await refused(content)).toMatch(message);
});

it('lets a later row settle the decimal mark and the day-month order', async () => {
  const content = rowsOf('claim,lossDate,incurred', 'K1,03/04/2023,1.250', 'K2,25/04/2023,"7,5"');
  expect(await first(content)).toMatchObject({ lossDate: '2023-04-03', incurred: '1250.00' });
});

it.each([
  'Loss run valued as of 06/30/2024',
  'Loss Run as of June 30, 2024',
  'Printed as of 07/15/2024\nValuation date:,30-Jun-24',
])('finds the valuation in %j', async (title) => {
  expect((await read(`${title}\n${rowsOf('claim,incurred', 'K1,5')}`)).claims).toHaveLength(1);
});

it('asks for a valuation that the file does not give', async () => {
  expect(await refused(rowsOf('claim,incurred', 'K1,5'), {})).toMatch(/Give --valuation/);
});

it('keeps numbers in JSON as they are written', async () => {
  const content =
    '{"valuation": "2024-06-30", "policy": "C-1", "claims": [{"claim": 12345678901234567891, "incurred": {"medical": 90071992547409.93, "indemnity": 1}}, {"claim": 1E5, "incurred": {"medical": 2}}]}';
  expect((await read(content)).claims).toMatchObject([
    { claim: '12345678901234567891', incurred: '90071992547410.93' },
    { claim: '1E5', incurred: '2.00' },
  ]);
});

it.each(['1.23457E+11', '4711.0', '1234567890123450', '3-Mar'])('warns that %s looks damaged', async (id) => {
  expect(await read(rowsOf('claim,incurred', `${id},5`), ON_THE_DAY)).toMatchObject({
    claims: [{ claim: id }],
    warnings: ['damaged-id'],
  });
});

it('suspects lost zeros when a policy does not match', async () => {
  expect(await refused('policy,claim,incurred\n417,K1,5', ON_THE_DAY, { terms: { id: '00417' } })).toMatch(
    /one has 00417.*dropped the zeros/,
  );
});

it('keeps an amount whole that does not fit in 64 bits', async () => {
  const { claims } = await read(rowsOf('claim,incurred', 'K1,999999999999999.9999'), ON_THE_DAY, {
    terms: { currency: 'CLF' },
  });
  expect(claims[0].incurred).toBe('999999999999999.9999');
});
