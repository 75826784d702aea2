import { type Fault, Ratio } from '#core';
import type { Agreement } from '../kind.js';
import { readsOf } from '../own-lines/reads.js';
import { periodsAfter } from '../schedule.js';
import { Objections } from '../terms/objections.js';
import { cessionColumnOf } from './programme-terms.js';
import type { TreatyTerms } from './treaty-terms.js';

type Objector = Objections<TreatyTerms>;

export function treatyContradictions({ terms, audit, cancellation }: Agreement<TreatyTerms>): Fault[] {
  const object = new Objections(terms);
  checkPremium(terms, object);
  object.notAbove('swing.minimum', terms.swing?.minimum, 'swing.maximum', terms.swing?.maximum);
  object.notAbove('swing.basic', terms.swing?.basic, 'swing.maximum', terms.swing?.maximum);
  if (audit && isReported(terms)) {
    const message =
      'It is reported as a fact, and cannot be adjusted too. Import the fact, and withdraw any adjusted premium.';
    object.when(true, 'subjectPremium', message);
  } else
    object.when(
      audit && !terms.subjectPremium,
      'subjectPremium',
      'The treaty has none to adjust. Endorse its premium.',
    );
  object.when(
    cancellation !== undefined,
    'kind',
    'No rule says what a cancelled treaty earns. Endorse its expiry and premium, or commute it.',
  );
  checkReinstatements(terms, object);
  checkLossSharing(terms, object);
  checkSubjects(terms, object);
  checkParticipants(terms, object);
  checkProgramme(terms, object);
  checkInstalments(terms, object);
  return object.faults;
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

function isReported({ facts }: TreatyTerms): boolean {
  return facts?.includes('subjectPremium') === true;
}

function checkPremium(terms: TreatyTerms, object: Objector): void {
  const ratios = object.stated('aggregateDeductibleRatio', 'aggregateLimitRatio');
  const other = object.stated('premium', 'swing')[0];
  // Beside another premium, the subject premium is only there for the ratios.
  if (other && ratios.length > 0) object.atMostOne('premium', 'swing');
  else if (isReported(terms)) object.atMostOne('premium', 'subjectPremium', 'swing');
  else object.exactlyOne('premium', 'subjectPremium', 'swing');
  const hasSubject = isReported(terms) || terms.subjectPremium !== undefined;
  for (const term of ['rate', 'minimumPremium'] as const) {
    if (!hasSubject) object.needs(term, 'subjectPremium');
    else if (other && object.faults.length === 0) object.atMostOne(other, term);
  }
  for (const ratio of hasSubject ? [] : ratios) object.needs(ratio, 'subjectPremium');
  object.atMostOne('aggregateDeductible', 'aggregateDeductibleRatio');
  object.when(terms.aggregateLimitRatio === '0', 'aggregateLimitRatio', 'It is 0. For no limit, leave it out.');
}

function checkProgramme(terms: TreatyTerms, object: Objector): void {
  const { inuring = [], columns = {} } = terms;
  object.distinct('inuring', inuring);
  object.when(
    inuring.includes(terms.id),
    'inuring',
    'It names this treaty, which is a loop. List only those that come before it.',
  );
  const column = cessionColumnOf(terms);
  object.when(
    column !== undefined && Object.hasOwn(columns, column) && columns[column] !== 'number',
    'columns',
    `${column} gives the cession, so it is a number. List it as one, or not at all.`,
  );
}

function checkInstalments({ instalments, depositPremium }: TreatyTerms, object: Objector): void {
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

function checkReinstatements(terms: TreatyTerms, object: Objector): void {
  object.needs('reinstatements', 'limit');
  object.needs('reinstatementTime', 'reinstatements');
  object.needs('reinstatementBasis', 'reinstatements');
  object.when(
    terms.unlimitedReinstatements && !terms.reinstatements?.length,
    'unlimitedReinstatements',
    'There is no rate to repeat. List one in reinstatements, 0 for free.',
  );
  object.when(
    terms.reinstatementTime && terms.coverBasis === 'risks-attaching',
    'reinstatementTime',
    'Under risks attaching a loss may fall after the term, where no time is left to charge for. Remove one of the two.',
  );
  object.when(
    terms.reinstatementTime && terms.coverBasis === 'claims-made',
    'reinstatementTime',
    'Under claims made a loss may fall before the term, so its date tells nothing of the time left. Remove one of the two.',
  );
}

function checkLossSharing(terms: TreatyTerms, object: Objector): void {
  const { corridor, slidingScale: scale = [] } = terms;
  object.when(
    corridor && Ratio.of(corridor.from).compare(Ratio.of(corridor.to)) >= 0,
    'corridor',
    `It runs from ${corridor?.from} to ${corridor?.to}. Give the lower loss ratio as "from".`,
  );
  object.when(terms.lossRatioCap === '0', 'lossRatioCap', 'It is 0. For no cap, leave it out.');
  object.rising(
    'slidingScale',
    'loss ratios',
    scale.map(([lossRatio]) => lossRatio),
  );
  const rise = scale.find(([, rate], i) => i > 0 && Ratio.of(rate).compare(Ratio.of(scale[i - 1]![1])) > 0);
  object.when(
    rise && !object.faults.some(({ term }) => term === 'slidingScale'),
    'slidingScale',
    `It is out of order: the commission rises with the losses at ${rise?.[0]}. Give [loss ratio, commission] pairs.`,
  );
  object.needs('carryForwardFrom', 'slidingScale', 'profitCommission');
  object.when(
    terms.carryForwardFrom === terms.id,
    'carryForwardFrom',
    "It makes a loop. Name the previous year's treaty.",
  );
}

function checkSubjects(terms: TreatyTerms, object: Objector): void {
  if (!terms.subjectContracts) return;
  object.atMostOne('match', 'subjectContracts');
  object.distinct('subjectContracts', terms.subjectContracts);
  object.when(
    terms.coverBasis === 'claims-made',
    'subjectContracts',
    "A policy's claims are kept without the report dates that claims made needs. Give the treaty a match instead.",
  );
  object.when(
    terms.side !== 'ceded',
    'subjectContracts',
    'Only a ceded treaty covers our own policies. Set side to "ceded".',
  );
}

function checkParticipants({ participants, share = '1' }: TreatyTerms, object: Objector): void {
  if (!participants) return;
  object.distinct(
    'participants',
    participants.map(({ name }) => name),
  );
  const signed = Ratio.sum(participants.map((participant) => Ratio.of(participant.share)));
  const cure =
    signed.compare(1n) > 0
      ? 'which is above 100%. Sign them down'
      : `not to 100% or to the treaty's share. Correct them, or set share to ${signed.toString()}`;
  object.when(
    signed.compare(1n) !== 0 && signed.compare(Ratio.of(share)) !== 0,
    'participants',
    `Their shares add up to ${signed.times(100n).toString()}%, ${cure}.`,
  );
}
