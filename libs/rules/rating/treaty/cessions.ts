import { type Day, Ratio } from '#core';
import { experienceOf, figuresOf, rate, type RatingCase } from '../rate.js';
import { Worksheet } from '../worksheet.js';
import { Layer } from './layer.js';

/** What a treaty took of one occurrence. */
export interface Cession {
  occurrence: string;
  lossDate?: Day;
  claims: string[];
  loss: string;
  /** Between the retention and the limit, for 100%. */
  inLayer: string;
  /** After the aggregate terms, the share, the corridor and the cap. These add up to the ceded loss. */
  ceded: string;
  retained: string;
}

/** Aggregate terms fall on the occurrences in the order in which those happened. */
export function cessions(subject: RatingCase): Cession[] {
  const { terms } = subject.contract;
  if (terms.kind !== 'treaty') return [];
  const sheet = new Worksheet(terms);
  const { currency } = sheet;
  const premium = sheet.money(figuresOf(rate(subject).worksheet).premium!);
  const layer = new Layer(terms, sheet);
  const { occurrences, basis, alae } = experienceOf(subject);
  return Array.from(
    layer.inTurn(layer.losses(occurrences(basis), alae)),
    ({ occurrence, gross, inLayer, before, after }) => {
      const ceded = sheet.round(layer.ceded(after, premium)) - sheet.round(layer.ceded(before, premium));
      return {
        occurrence: occurrence.id,
        lossDate: occurrence.lossDate,
        claims: occurrence.claims.toSorted(),
        loss: currency.format(gross),
        inLayer: currency.format(Ratio.of(inLayer).round()),
        ceded: currency.format(ceded),
        retained: currency.format(gross - ceded),
      };
    },
  );
}
