import { Currency, type Fault, grouped, Ratio, sum } from '#core';
import type { Agreement } from '../kind.js';
import { Sheet } from '../sheet.js';
import { Objections } from '../terms/objections.js';
import { inputsOf } from '../terms/term.js';
import { basicFactor, premiumBounds } from './premium-parts.js';
import { RETRO_TERMS, type RetroTerms } from './retro-terms.js';
import { standardPremium } from './standard-premium.js';

export function retroContradictions(agreement: Agreement<RetroTerms>): Fault[] {
  const { terms } = agreement;
  const object = new Objections(terms);
  object.when(!terms.standardPremium && !terms.states, 'standardPremium', 'It is missing. Give it, or list states.');
  object.exactlyOne('basicPremium', 'basicPremiumFactor', 'basicPremiumSchedule');
  object.atMostOne('taxMultiplier', 'taxRate');
  object.atMostOne('minimumPremium', 'minimumPremiumFactor');
  object.atMostOne('maximumPremium', 'maximumPremiumFactor');
  object.atMostOne('excessLossPremium', 'excessLossFactor');
  object.rising('basicPremiumSchedule', 'premiums', terms.basicPremiumSchedule?.map(([premium]) => premium) ?? []);
  object.notAbove('minimumRatableLoss', terms.minimumRatableLoss, 'maximumRatableLoss', terms.maximumRatableLoss);
  object.notAbove('maximumRatableLoss', terms.maximumRatableLoss, 'coverageLimit', terms.coverageLimit);
  // Without a maximum ratable loss, a loss above the coverage limit would be charged twice.
  object.needs('coverageLimit', 'maximumRatableLoss');
  const [maximumTerm] = object.stated('maximumPremium', 'maximumPremiumFactor');
  object.when(
    maximumTerm && terms.coverageLimit !== undefined,
    'coverageLimit',
    `A plan with a coverage limit has no maximum premium. Remove coverageLimit or ${maximumTerm}.`,
  );
  object.when(terms.maximumPremiumFactor === '0', 'maximumPremiumFactor', 'It is 0. For no maximum, leave it out.');
  checkFactorsAsAmounts(terms, object);
  checkStates(agreement, object);
  if (object.faults.length > 0) return object.faults;

  const sheet = new Sheet(terms);
  const inputs = inputsOf(RETRO_TERMS, terms);
  const { minimum, maximum } = premiumBounds(inputs, standardPremium(agreement, inputs, sheet), sheet);
  if (minimum && maximum && sheet.known(minimum).compare(sheet.known(maximum)) > 0) {
    const [minimumTerm = ''] = object.stated('minimumPremium', 'minimumPremiumFactor');
    const message = `The minimum premium (${sheet.shown(minimum)}) is above the maximum (${sheet.shown(maximum)}).`;
    object.when(true, minimumTerm, `${message} Correct ${minimumTerm} or ${maximumTerm}.`);
  }
  return object.faults;
}

function checkFactorsAsAmounts(terms: RetroTerms, object: Objections<RetroTerms>): void {
  if (Ratio.of(terms.standardPremium ?? terms.states?.[0]?.standardPremium ?? '0').compare(1000n) < 0) return;
  for (const term of object.stated('basicPremium', 'minimumPremium', 'maximumPremium', 'excessLossPremium')) {
    const text = terms[term] as string;
    const small = Ratio.of(text).compare(5n) <= 0 && (term === 'maximumPremium' || /\.0*[1-9]/.test(text));
    const factor = term === 'excessLossPremium' ? 'excessLossFactor' : `${term}Factor`;
    object.when(small, term, `${text} looks like a factor, and this term is an amount. Give it as ${factor}.`);
  }
}

function checkStates({ terms, audit }: Agreement<RetroTerms>, object: Objections<RetroTerms>): void {
  const states = terms.states ?? [];
  const names = states.map(({ state }) => state);
  const audited = Object.keys(audit?.states ?? {});
  object.when(
    audit && (audited.length !== names.length || !names.every((name) => audited.includes(name))),
    'states',
    names.length > 0
      ? `The audit must give a premium for each of the plan's states: ${names.join(', ')}.`
      : 'The audit is by state, but the plan lists none. Audit one premium.',
  );
  if (states.length === 0) return;
  object.distinct('states', names);
  const currency = Currency.of(terms.currency);
  const total = sum(states.map((state) => currency.parse(state.standardPremium)));
  object.when(
    terms.standardPremium !== undefined && currency.parse(terms.standardPremium) !== total,
    'standardPremium',
    `The states add up to ${grouped(currency.format(total))}. Make it that, or leave it out.`,
  );
  const rivals = { taxMultiplier: 'taxRate', excessLossFactor: 'excessLossPremium' } as const;
  for (const name of ['taxMultiplier', 'excessLossFactor'] as const) {
    const lacking = states.filter((state) => state[name] === undefined).map(({ state }) => state);
    if (lacking.length === states.length) continue;
    object.when(lacking.length > 0, 'states', `No ${name} for ${lacking.join(', ')}. Give it for every state or none.`);
    for (const term of object.stated(name, rivals[name])) {
      object.when(true, term, `The states have their own ${name}. Give it there or here, not both.`);
    }
  }
}

export function retroCautions(agreement: Agreement<RetroTerms>): Fault[] {
  const { terms } = agreement;
  const object = new Objections(terms);
  for (const term of terms.accidentLimit ? [] : object.stated('excessLossFactor', 'excessLossPremium')) {
    object.when(Number(terms[term]) > 0, term, 'It charges for an accident limit, but the plan has none.');
  }
  if (terms.basicPremiumSchedule) {
    const sheet = new Sheet(terms);
    const inputs = inputsOf(RETRO_TERMS, terms);
    basicFactor(inputs, standardPremium(agreement, inputs, sheet).standard, sheet);
    if (sheet.obstacle) object.when(true, 'basicPremiumSchedule', sheet.obstacle);
  }
  return object.faults;
}
