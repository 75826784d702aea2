import { type Fault, Ratio } from '#core';
import type { Agreement } from '../kind.js';
import { readsOf } from '../own-lines/reads.js';
import { periodsAfter } from '../schedule.js';
import { Objections } from '../terms/objections.js';
import { treatyFactsOf } from './programme-terms.js';
import type { TreatyTerms } from './treaty-terms.js';

type Objector = Objections<TreatyTerms>;

export function checkPremium({ terms, audit }: Agreement<TreatyTerms>, object: Objector): void {
  const isReported = treatyFactsOf(terms).includes('subjectPremium');
  const ratios = object.stated('aggregateDeductibleRatio', 'aggregateLimitRatio');
  const other = object.stated('premium', 'swing')[0];
  // Beside another premium, the subject premium is only there for the ratios.
  if (other && ratios.length > 0) object.atMostOne('premium', 'swing');
  else if (isReported) object.atMostOne('premium', 'subjectPremium', 'swing');
  else object.exactlyOne('premium', 'subjectPremium', 'swing');
  const hasSubject = isReported || terms.subjectPremium !== undefined;
  for (const term of ['rate', 'minimumPremium'] as const) {
    if (!hasSubject) object.needs(term, 'subjectPremium');
    else if (other && object.faults.length === 0) object.atMostOne(other, term);
  }
  for (const ratio of hasSubject ? [] : ratios) object.needs(ratio, 'subjectPremium');
  object.atMostOne('aggregateDeductible', 'aggregateDeductibleRatio');
  object.when(terms.aggregateLimitRatio === '0', 'aggregateLimitRatio', 'It is 0. For no limit, leave it out.');
  object.notAbove('swing.minimum', terms.swing?.minimum, 'swing.maximum', terms.swing?.maximum);
  object.notAbove('swing.basic', terms.swing?.basic, 'swing.maximum', terms.swing?.maximum);
  object.when(audit && !hasSubject, 'subjectPremium', 'The treaty has none to adjust. Endorse its premium.');
  object.when(
    audit && isReported,
    'subjectPremium',
    'It is reported as a fact, and cannot be adjusted too. Import the fact, and withdraw any adjusted premium.',
  );
}

export function checkInstalments({ instalments, depositPremium }: TreatyTerms, object: Objector): void {
  if (!instalments) return;
  const early = instalments.find(([date], i) => i > 0 && date <= instalments[i - 1]![0]);
  object.when(
    early !== undefined,
    'instalments',
    `They are out of order at ${early?.[0]}. List the dates from first to last, once each.`,
  );
  const sum = Ratio.sum(instalments.map(([, amount]) => Ratio.of(amount)));
  object.when(
    depositPremium !== undefined && sum.compare(Ratio.of(depositPremium)) !== 0,
    'instalments',
    `They add up to ${sum.toString()}, and depositPremium is ${depositPremium}. Both are for 100%. Correct one, or leave depositPremium out.`,
  );
}

export function treatyCautions(agreement: Agreement<TreatyTerms>): Fault[] {
  const { terms } = agreement;
  const object = new Objections(terms);
  object.when(
    terms.facts?.includes('ibnr') && terms.lossBasis === 'paid' && !readsOf(terms).names.has('ibnr'),
    'facts',
    'ibnr counts only on the incurred basis, so it changes nothing here.',
  );
  if (!terms.instalments) return object.faults;
  object.when(
    terms.opening !== undefined,
    'instalments',
    'The opening holds the deposit, so none of them is billed here.',
  );
  const first = periodsAfter(agreement).next().value?.date;
  const late = terms.instalments.find(([date]) => first !== undefined && date > first);
  object.when(
    late && !terms.opening,
    'instalments',
    `${late?.[0]} is after the first period, ${first}. That one bills all that is owed, and later instalments lapse.`,
  );
  return object.faults;
}
