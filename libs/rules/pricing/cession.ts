import { type Expression, partsOf } from '#rules/expressions';
import { CannotRate, cessionColumnOf, type Rule, type Terms } from '#rules/rating';
import { Cover } from './cover.js';

/**
 * A ratio, a layer for each risk and a layer for each occurrence are together one layer of the gross loss, times the
 * ratio. That holds as each loss of a model is one claim.
 */
export function coverOf(
  terms: Terms,
  { losses }: Rule,
  valueOf: (term: Expression) => number,
): { cover: Cover; cession: number } {
  const cover = Cover.of(losses?.cover, valueOf);
  if (terms.kind !== 'treaty') return { cover, cession: 1 };
  if (terms.inuring) {
    throw new CannotRate(
      `It reads what ${terms.inuring[0]} takes, which no loss model gives. To price it, leave out inuring, and model the losses net of it.`,
    );
  }
  const column = cessionColumnOf(terms);
  if (column !== undefined) {
    throw new CannotRate(
      `Its cession is the column ${column}, which no loss model gives. To price it, give an average ratio.`,
    );
  }
  const cession = Number(terms.cession ?? 1);
  const retention = Number(terms.riskRetention ?? 0) + cover.retention;
  const limit = Math.min(Number(terms.riskLimit ?? Infinity) - cover.retention, cover.limit);
  if (cession === 0) throw new CannotRate('Its cession is 0, so it takes nothing. Give a ratio above 0.');
  if (limit <= 0) {
    throw new CannotRate(
      'Only several risks together reach its retention, and each loss of a model is one risk. To price it, model whole occurrences, and leave out the terms for each risk.',
    );
  }
  return { cover: new Cover(retention / cession, limit / cession), cession };
}

/** Refuses a calculation that reads more than `isGiven` supplies. */
export function refuseUnmodelled(outputs: readonly Expression[], isGiven: (part: Expression) => boolean): void {
  const lacks = (part: Expression): boolean => !isGiven(part) && ['input', 'sum', 'soFar'].includes(part.node.is);
  const lacking = partsOf(outputs, (part) => isGiven(part) || lacks(part)).find(lacks)?.node;
  if (lacking?.is === 'input' && lacking.input.source === 'fact') {
    throw new CannotRate(
      `It reads the fact ${lacking.input.name}, which no loss model gives. To price it, leave out the facts, and state its subjectPremium.`,
    );
  }
  if (lacking)
    throw new CannotRate(
      'Its own lines read losses at a step that no loss model gives. To price it, read layerLosses or cededLoss.',
    );
}
