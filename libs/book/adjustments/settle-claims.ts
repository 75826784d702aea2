import type { ValuedClaim } from '#book/intake';
import { Currency, type Findings, type Money, nearest, quote } from '#core';
import { amountIn, exclusionOf, type RatingCase } from '#rules/rating';
import type { Case } from './case-reader.js';

type Subject = RatingCase<ValuedClaim>;

/** Another contract has the same claim if all of these agree. */
const keyOf = ({ claim, policy, lossDate }: ValuedClaim): string => JSON.stringify([claim, policy, lossDate]);

/** A number that stands under several policies is named as the worksheet names it: K1 (WC-2). */
function claimNamed(name: string, { claims, contract }: Case, findings: Findings): ValuedClaim | undefined {
  const inFull = ({ claim, policy }: ValuedClaim): string => `${claim} (${policy})`;
  const found = claims.filter((each) => each.claim === name || inFull(each) === name);
  if (found.length === 1) return found[0];
  const numbers = claims.map(({ claim }) => claim);
  const hint = claims.length > 0 ? ` Did you mean "${nearest(name, numbers)}"?` : '';
  const message =
    found.length > 1
      ? `Several claims have the number ${quote(name)}. Write ${found.map(inFull).map(quote).join(' or ')}.`
      : `The latest period has no claim ${quote(name)}.${hint}`;
  findings.fault({ contract: contract.terms.id, message });
  return undefined;
}

/** The case with some claims paid and closed at other amounts, also in the contracts that it reads. */
export function withClaimsSettled(subject: Case, settlements: Record<string, string>, findings: Findings): Case {
  const currency = Currency.of(subject.contract.terms.currency);
  const amounts = new Map<string, Money>();
  for (const [name, amount] of Object.entries(settlements)) {
    const claim = claimNamed(name, subject, findings);
    if (!claim) continue;
    amounts.set(keyOf(claim), amountIn(currency, amount, name));
    const why = exclusionOf(subject.contract)(claim);
    if (why !== undefined)
      findings.warn('claim-excluded', 'A claim is left out, so its amount changes nothing.', {
        message: `${name}: ${why}`,
      });
  }
  if (amounts.size === 0) return subject;

  const settle = (claim: ValuedClaim): ValuedClaim => {
    const amount = amounts.get(keyOf(claim));
    return amount === undefined
      ? claim
      : { ...claim, paid: amount, incurred: amount, status: 'closed', original: undefined };
  };
  // A treaty that inures to several is still worked out once.
  const done = new Map<Subject, Subject>();
  const each = (cases: Subject['others']): Subject['others'] =>
    cases && new Map(Array.from(cases, ([id, other]) => [id, settled(other)]));
  const settled = (old: Subject): Subject => {
    if (old.contract.terms.currency !== currency.code) return old;
    if (!done.has(old))
      done.set(old, { ...old, claims: old.claims.map(settle), inuring: each(old.inuring), others: each(old.others) });
    return done.get(old)!;
  };
  return settled(subject) as Case;
}
