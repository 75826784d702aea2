import { quote, Ratio, Refusal } from '#core';
import { BadCell, type Cell, Habits, parseJson, textOf } from '#platform/tables';
import { keyOf } from '../columns/headings.js';

type Reader = (cell: Cell, habits: Habits) => unknown;

const text: Reader = (cell) => textOf(cell).replace(/^="(.*)"$/, '$1');
const choice: Reader = (cell) => textOf(cell).toLowerCase().replace(/[ _]+/g, '-');
const day: Reader = (cell, habits) => habits.day(cell);

const amount: Reader = (cell, habits) => {
  if (typeof cell === 'object' && cell.shownAs === 'percent')
    throw new BadCell('It is a percentage, and this term is an amount. Give the amount.');
  // A dash is 0 in a loss run, but here it could as well mean no limit.
  if (!/\d/.test(textOf(cell)))
    throw new BadCell(
      `${quote(textOf(cell))} is not an amount. Write a number, or leave the cell empty for none or no limit.`,
    );
  return habits.amount(cell)?.toString();
};

/** A factor has no thousands, so its mark shows how the whole file writes decimals. */
const factor: Reader = (cell, habits) => {
  if (typeof cell === 'object' && cell.shownAs !== 'date') return cell.value;
  const [, digits = '', mark, percent] = /^(-?\d*(?:([.,])\d+)?)\s?(%)?$/.exec(textOf(cell)) ?? [];
  const value = Ratio.tryParse(digits.replace(',', '.'));
  if (!value) throw new BadCell(`${quote(textOf(cell))} is not a factor. Write it like 0.125 or 12.5%.`);
  if (mark) habits.decimal.resolve(textOf(cell), mark === '.' ? [value, undefined] : [undefined, value]);
  return (percent ? value.over(100n) : value).toString();
};

const flag: Reader = (cell) =>
  /^(?:y|yes|true|1|x)$/i.test(textOf(cell)) ? true : /^(?:n|no|false|0)$/i.test(textOf(cell)) ? false : textOf(cell);

function entries(cell: Cell): Cell[] {
  return typeof cell === 'object'
    ? [cell]
    : cell
        .replace(/[;|\s]+$/, '')
        .split(/[;|\n]/)
        .map((entry) => entry.trim());
}

function listOf(item: Reader): Reader {
  return (cell, habits) => entries(cell).map((entry) => item(entry, habits));
}

/** Values separated by colons. The first may be a name that holds colons itself. */
function fields(
  example: string,
  readers: Record<string, Reader>,
  least = Object.keys(readers).length,
): (cell: Cell, habits: Habits) => Record<string, unknown> {
  const names = Object.keys(readers);
  return (cell, habits) => {
    const parts = textOf(cell).split(/[:=]/);
    if (names[0] === 'name' && parts.length > 2)
      parts.splice(0, parts.length - 1, textOf(cell).replace(/[:=][^:=]*$/, ''));
    if (parts.length < least || parts.length > names.length)
      throw new BadCell(`${quote(textOf(cell))} cannot be read. Write it like ${example}.`);
    return Object.fromEntries(
      parts.flatMap((part, i) => (part.trim() ? [[names[i]!, readers[names[i]!]!(part.trim(), habits)]] : [])),
    );
  };
}

function pairs(example: string, x: Reader): Reader {
  return listOf((cell, habits) => Object.values(fields(example, { x, y: factor })(cell, habits)));
}

function each(names: string, reader: Reader): [string, Reader][] {
  return names.split(' ').map((name) => [name, reader]);
}

const READERS = new Map<string, Reader>([
  ...each('id counterparty currency carryForwardFrom valuationEveryMonths adjustments incurredFromAdjustment', text),
  ...each('kind lossBasis alae side coverBasis reinstatementTime', choice),
  ...each('effective expiry firstValuation', day),
  ...each(
    'depositPremium standardPremium basicPremium minimumPremium maximumPremium accidentLimit excessLossPremium',
    amount,
  ),
  ...each(
    'minimumRatableLoss maximumRatableLoss coverageLimit deductible disappearsAt aggregateLimit premium subjectPremium',
    amount,
  ),
  ...each('retention limit aggregateDeductible swing.basic swing.minimum swing.maximum', amount),
  ...each(
    'rounding basicPremiumFactor lossConversionFactor taxMultiplier taxRate minimumPremiumFactor maximumPremiumFactor',
    factor,
  ),
  ...each('excessLossFactor share rate lossRatioCap cedingCommission brokerage swing.loading', factor),
  ...each('corridor.from corridor.to corridor.share profitCommission.share profitCommission.margin', factor),
  ...each('unlimitedReinstatements settleLosses', flag),
  ...each('developmentFactors lossDevelopmentFactors reinstatements', listOf(factor)),
  ['subjectContracts', listOf(text)],
  ['basicPremiumSchedule', pairs('250000: 0.24; 500000: 0.2', amount)],
  ['slidingScale', pairs('40%: 35%; 70%: 20%', factor)],
  ['participants', listOf(fields('Alpha Re: 60%; Beta Re: 40%', { name: text, share: factor }))],
  [
    'states',
    listOf(
      fields(
        'NY: 300000: 1.05: 0.12',
        { state: text, standardPremium: amount, taxMultiplier: factor, excessLossFactor: factor },
        2,
      ),
    ),
  ],
]);

const GROUPS = ['swing', 'corridor', 'profitCommission', 'match'];
const BY_KEY = new Map([...READERS.keys(), ...GROUPS].map((term) => [keyOf(term), term]));
for (const [alias, term] of Object.entries({
  effectivedate: 'effective',
  expirydate: 'expiry',
  contractid: 'id',
  policynumber: 'id',
  policyno: 'id',
  expiration: 'expiry',
  expirationdate: 'expiry',
  inceptiondate: 'effective',
  insured: 'counterparty',
  lcf: 'lossConversionFactor',
}))
  BY_KEY.set(alias, term);

/** The term that a heading names, in any case and spacing. `match.member` names one column of the match. */
export function termOf(heading: string): string | undefined {
  const column = /^match[.: _]+(.+)$/i.exec(heading)?.[1];
  return column ? `match.${column}` : BY_KEY.get(keyOf(heading));
}

export function readTerm(term: string, cell: Cell, habits: Habits): unknown {
  const reader = READERS.get(term) ?? (term.startsWith('match.') ? listOf(text) : undefined);
  if (reader !== text && typeof cell === 'string' && /^\s*[[{]/.test(cell)) {
    try {
      return parseJson(cell);
    } catch (error) {
      throw error instanceof Refusal ? new BadCell(error.message) : error;
    }
  }
  if (!GROUPS.includes(term)) return (reader ?? text)(cell, habits);
  const named = textOf(cell)
    .split(';')
    .filter((entry) => entry.trim())
    .map((entry) => {
      const [, name, value] = /^\s*([^:=]*[^:=\s])\s*[:=]\s*(\S[^]*)$/.exec(entry) ?? [];
      if (name === undefined) throw new BadCell(`${quote(entry)} cannot be read. Write "name: value; name: value".`);
      return [name, readTerm(`${term}.${name}`, value!, habits)] as const;
    });
  if (new Set(named.map(([name]) => name)).size < named.length)
    throw new BadCell('A name stands twice. Give it once, with its values separated by |.');
  return Object.fromEntries(named);
}

/** Gathers `swing.basic` and the like into their objects. */
export function nest(read: Iterable<[term: string, value: unknown]>): Record<string, unknown> {
  const terms = new Map<string, unknown>();
  for (const [term, value] of read) {
    const [, group, name] = /^(\w+)\.(.+)$/.exec(term) ?? [];
    if (group && GROUPS.includes(group)) terms.set(group, { ...(terms.get(group) as object), [name!]: value });
    else terms.set(term, value);
  }
  return Object.fromEntries(terms);
}

/** Terms typed on a command line, written as in a table. */
export function termsFromPairs(typed: Record<string, string>): Record<string, unknown> {
  const habits = new Habits({ body: () => [] }, { decimal: 'point' });
  const read = Object.entries(typed).map(([name, value]): [string, unknown] => {
    const term = termOf(name) ?? name;
    try {
      // A part alone would replace the whole, and drop the other parts unseen.
      if (term.includes('.'))
        throw new BadCell(`Give all of ${term.split('.')[0]} at once, as "name: value; name: value".`);
      if (READERS.get(term) === day) return [term, value];
      return [term, readTerm(term, value, habits)];
    } catch (error) {
      throw error instanceof BadCell ? new Refusal('invalid-input', `${name}: ${error.message}`) : error;
    }
  });
  return Object.fromEntries(read);
}
