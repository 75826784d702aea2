import { type Money, plural, Ratio } from '#core';
import type { Experience } from './kind.js';
import { countedOf, type Cover, grossOf } from './occurrences.js';
import type { Worksheet } from './worksheet.js';

export function upTo(limit: Money | undefined): Cover {
  return (loss) => (limit !== undefined && loss > limit ? limit : loss);
}

/** Writes the losses before any limit, lists the occurrences that the cover cuts, and returns what counts. */
export function limitLosses({ occurrences, basis, alae }: Experience, cover: Cover, sheet: Worksheet): Ratio {
  const all = occurrences(basis);
  let [gross, whole] = [0n, 0n];
  const fractions: Ratio[] = [];
  for (const occurrence of all) {
    const loss = grossOf(occurrence, alae);
    const counted = countedOf(occurrence, alae, cover);
    gross += loss;
    if (typeof counted === 'bigint') whole += counted;
    else fractions.push(counted);
    if (counted !== loss && Ratio.of(counted).compare(loss) < 0) sheet.list(occurrence, loss, counted);
  }
  sheet.memo('losses', gross, `${plural(all.length, 'occurrence')}, ${basis}, ALAE ${alae}`);
  return Ratio.sum(fractions).plus(whole);
}
