import type { Content } from 'pdfmake/interfaces.js';
import { claimValuesIn, nameOf, type Why } from '#book/adjustments';
import { Currency, groupBy, magnitude, type Money, plural, Ratio, sum, titleOf } from '#core';
import { amounts, remark, section, words } from '#platform/pdf';
import { alaeOf, type Cause, CAUSE_WORDS, weightOf } from '#rules/rating';
import type { ExplainedStatement } from '../statement.js';
import { headingOf, onItsSide, SIDES } from './letterhead.js';

/** So that it fits on the first page. */
const MAX_CAUSES = 8;

const OF_A_CLAIM: Partial<Record<Cause['cause'], string>> = {
  'new-claim': 'is new',
  development: 'was valued again',
  payment: 'had payments',
  recovery: 'had its recoveries change',
  'vanished-claim': 'is no longer reported',
  exclusion: 'was left out, or counts again',
  'claim-details': 'changed its status or details',
};

function inWords({ cause, claim, contract }: Cause, { changedTerms }: Why): string {
  if (claim !== undefined)
    return OF_A_CLAIM[cause] ? `Claim ${claim} ${OF_A_CLAIM[cause]}` : `${CAUSE_WORDS[cause]}, on ${claim}`;
  if (contract !== undefined) return `What ${contract} takes first`;
  const terms = cause === 'terms' ? changedTerms.map((term) => titleOf(term).toLowerCase()) : [];
  return terms.length > 0 ? `${CAUSE_WORDS[cause]}: ${terms.join(', ')}` : CAUSE_WORDS[cause];
}

/** The causes at the payer's share. What that leaves of its amount comes of changed shares, or of rounding. */
function atOwnShare({ why, adjustment, part }: ExplainedStatement): Cause[] {
  if (adjustment.parts.length === 1) return why.causes;
  const all = Ratio.sum(adjustment.parts.flatMap((each) => weightOf(each) ?? []));
  const share = weightOf(part)?.over(all) ?? Ratio.ZERO;
  const causes = why.causes.map((cause) => ({ ...cause, amount: share.times(cause.amount).scaled(0) }));
  return causes.filter(({ amount }) => amount !== 0n);
}

function titleFor({ why: { since }, adjustment }: ExplainedStatement): string {
  const whose = adjustment.parts.length > 1 ? ', at your share' : '';
  return since
    ? `What has changed since adjustment ${nameOf(since)}, valued ${since.valuation}${whose}`
    : `What the amount is made of${whose}`;
}

/** The largest causes first. They add up to the document's amount. */
export function whyItMoved(statement: ExplainedStatement): Content[] {
  const { why, invoice, subject, adjustment } = statement;
  if (subject.instalments || subject.settled !== undefined) return [];
  const currency = Currency.of(invoice.currency);
  const totalOf = (some: readonly Cause[]): Money => sum(some.map(({ amount }) => amount));
  const row = (text: string, amount: Money, values = ['', '']): string[] => [
    text,
    ...values,
    ...onItsSide(amount, currency),
  ];

  const causes = atOwnShare(statement).toSorted((a, b) => Number(magnitude(b.amount) - magnitude(a.amount)));
  const named = causes.slice(0, MAX_CAUSES);
  const valuesOf = claimValuesIn(why, currency);
  const rows = named.map((cause) => {
    const values = valuesOf(cause);
    return row(inWords(cause, why), cause.amount, values && [values.before, values.now]);
  });
  for (const [isOfClaims, rest] of groupBy(causes.slice(MAX_CAUSES), ({ claim }) => claim !== undefined)) {
    const smaller = isOfClaims
      ? `${plural(rest.length, 'smaller move')} of claims`
      : plural(rest.length, 'smaller change');
    rows.push(row(rest.length === 1 ? inWords(rest[0]!, why) : `${smaller}, net`, totalOf(rest)));
  }
  const amount = currency.parse(invoice.amount);
  const left = amount - totalOf(causes);
  if (left !== 0n) rows.push(row(magnitude(left) > causes.length ? 'Changed shares' : 'Rounding of your share', left));
  rows.push(row(headingOf(invoice.amount), amount));

  const hasClaims = named.some(({ cause }) => OF_A_CLAIM[cause]);
  const columns = [
    words('Cause'),
    amounts(hasClaims ? 'Claim before' : '', 72),
    amounts(hasClaims ? 'Claim now' : '', 72),
    ...SIDES,
  ];
  const alae = alaeOf(subject.contract.terms) === 'excluded' ? '' : ', with ALAE';
  return [
    ...section(titleFor(statement), columns, rows, (i) => i === rows.length - 1),
    ...(hasClaims
      ? [
          remark(
            `A claim stands at its whole ${adjustment.basis} amount${alae}. What it does to the bill follows from the contract's terms.`,
          ),
        ]
      : []),
  ];
}
