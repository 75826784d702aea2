import { type Fault, Ratio } from '#core';
import type { Agreement } from '../kind.js';
import { Objections } from '../terms/objections.js';
import { checkInstalments, checkPremium } from './check-premium.js';
import { cessionColumnOf } from './programme-terms.js';
import type { TreatyTerms } from './treaty-terms.js';

type Objector = Objections<TreatyTerms>;

export function treatyContradictions(agreement: Agreement<TreatyTerms>): Fault[] {
  const { terms, cancellation } = agreement;
  const object = new Objections(terms);
  checkPremium(agreement, object);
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
