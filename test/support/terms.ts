import { Currency, describeFault, Refusal } from '#core';
import { checkTerms, figuresOf, rate } from '#rules/rating';

const COMMON = { id: 'C-1', counterparty: 'Example', currency: 'USD', effective: '2023-01-01', expiry: '2024-01-01' };

/** The total is 20,000 plus the losses, against a deposit of 100,000. Its periods fall on 1 July from 2024. */
export const policy = (more = {}) => ({
  ...COMMON,
  kind: 'retro',
  standardPremium: 100000,
  basicPremium: 20000,
  ...more,
});
export const deductible = (more = {}) => ({ ...COMMON, kind: 'large-deductible', deductible: 50000, ...more });
export const treaty = (more = {}) => ({ ...COMMON, kind: 'treaty', premium: 1000, ...more });

export const custom = (more = {}) => ({ ...COMMON, kind: 'custom', ...more });

export function checked(stated) {
  const result = checkTerms(stated);
  if ('faults' in result) throw new Error(result.faults.map(describeFault).join('\n'));
  return result.value;
}

export const faultsOf = (stated) => (checkTerms(stated).faults ?? []).map(describeFault).join('\n');

/** A number stands for a claim that is paid in full. */
export function claimsOf(losses, code = 'USD') {
  return losses.map((loss, i) => {
    const claim = { claim: `K${i + 1}`, ...(typeof loss === 'object' ? loss : { paid: loss, incurred: loss }) };
    for (const name of ['paid', 'incurred', 'alaePaid', 'alaeIncurred', 'recovered']) {
      if (claim[name] !== undefined) claim[name] = Currency.of(code).parse(String(claim[name]));
    }
    return claim;
  });
}

export function caseOf(stated, losses, { adjustment = 1, previous, ...events } = {}) {
  const terms = checked(stated);
  return { contract: { terms, ...events }, claims: claimsOf(losses, terms.currency), adjustment, previous };
}

export const figures = (...args) => figuresOf(rate(caseOf(...args)).worksheet);
export const cents = (text) => BigInt(text.replace('.', ''));
export const sumOf = (rows, field = 'amount') => rows.reduce((sum, row) => sum + cents(row[field]), 0n);

/** The text of the refusal that a call ends in. */
export async function refusal(promise) {
  const error = await promise.then(
    () => new Error('It was not refused.'),
    (thrown) => thrown,
  );
  if (!(error instanceof Refusal)) throw error;
  return [...error.faults.map(describeFault), error.message].join('\n');
}
