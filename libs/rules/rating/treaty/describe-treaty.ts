import { grouped } from '#core';
import type { TreatyTerms } from './treaty-terms.js';

function layerIn(limit: string | undefined, retention = '0'): string {
  return `${limit === undefined ? 'unlimited' : grouped(limit)} excess of ${grouped(retention)}`;
}

const isSet = (amount: string | undefined): boolean => amount !== undefined && /[1-9]/.test(amount);

/** What the market calls a treaty with these clauses. */
export function typeOfTreaty(terms: TreatyTerms): string {
  const { retention, limit, riskRetention, riskLimit, aggregateDeductible, aggregateLimit, cession } = terms;
  if (isSet(riskRetention)) return `Excess of loss per risk, ${layerIn(riskLimit, riskRetention)}`;
  if (isSet(retention) || terms.reinstatements) return `Excess of loss, ${layerIn(limit, retention)}`;
  if (isSet(terms.aggregateDeductibleRatio)) return 'Stop loss';
  if (isSet(aggregateDeductible)) return `Aggregate excess of loss, ${layerIn(aggregateLimit, aggregateDeductible)}`;
  return typeof cession === 'object' ? 'Surplus' : 'Quota share';
}

/** Where participants are billed, the counterparty is whoever placed the treaty with them. */
export function brokerOf({ broker, counterparty, participants }: TreatyTerms): string | undefined {
  if (broker !== undefined) return broker;
  return participants?.every(({ name }) => name !== counterparty) ? counterparty : undefined;
}
