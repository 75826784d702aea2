import { type Fault, Ratio } from '#core';
import type { Agreement } from '../kind.js';
import { Objections } from '../terms/objections.js';
import type { TreatyTerms } from './treaty-terms.js';

type Objector = Objections<TreatyTerms>;

export function treatyContradictions({ terms, audit, cancellation }: Agreement<TreatyTerms>): Fault[] {
  const object = new Objections(terms);
  object.exactlyOne('premium', 'subjectPremium', 'swing');
  object.needs('rate', 'subjectPremium');
  object.needs('minimumPremium', 'subjectPremium');
  object.notAbove('swing.minimum', terms.swing?.minimum, 'swing.maximum', terms.swing?.maximum);
  object.notAbove('swing.basic', terms.swing?.basic, 'swing.maximum', terms.swing?.maximum);
  object.when(audit && !terms.subjectPremium, 'subjectPremium', 'The treaty has none to adjust. Endorse its premium.');
  object.when(
    cancellation !== undefined,
    'kind',
    'No rule says what a cancelled treaty earns. Endorse its expiry and premium, or commute it.',
  );
  checkReinstatements(terms, object);
  checkLossSharing(terms, object);
  checkSubjects(terms, object);
  checkParticipants(terms, object);
  return object.faults;
}

function checkReinstatements(terms: TreatyTerms, object: Objector): void {
  object.needs('reinstatements', 'limit');
  object.needs('reinstatementTime', 'reinstatements');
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
