import { addDays, daysBetween } from '#core';
import { type Expression, FloatFunction, floatOf } from '#rules/expressions';
import {
  type Agreement,
  basisAt,
  explained,
  type Figures,
  NeedsEndorsement,
  type PolicyFactors,
  type Rule,
  type Rules,
  rulesOf,
  type Terms,
  timeBetween,
} from '#rules/rating';
import { coverOf, refuseUnmodelled } from './cession.js';
import { OwnLines, refuseEndless } from './own-lines.js';
import type { Losses, Plan, Settlement } from './plan.js';

/** An adjustment past every list of development factors. */
export const ULTIMATE = 1_000_000;

const NO_FACTORS: PolicyFactors<number> = {
  basic: 0,
  excess: 0,
  development: 0,
  conversion: 1,
  tax: 1,
  minimum: -Infinity,
  maximum: Infinity,
  minimumRatable: 0,
  maximumRatable: Infinity,
  coverageLimit: Infinity,
};

/** `previous` are the figures of the treaty that this one carries forward from. */
export function planOf(agreement: Agreement<Terms>, adjustment = ULTIMATE, previous: Figures = {}): Plan {
  const { terms } = agreement;
  const rules = rulesOf(agreement, adjustment);
  if (rules.sheet.obstacle) throw new NeedsEndorsement(rules.sheet.obstacle);
  if (!terms.lines) return compile(agreement, rules, adjustment, previous);
  // A contract's own lines stop where its schedule does.
  const withOwnLinesAt = (number: number): Plan =>
    compile(agreement, rules, adjustment, previous, new OwnLines(agreement, rules, number));
  if (adjustment !== ULTIMATE || terms.adjustments)
    return withOwnLinesAt(Math.min(adjustment, terms.adjustments ?? Infinity));
  return refuseEndless(withOwnLinesAt);
}

function compile(
  agreement: Agreement<Terms>,
  rules: Rules,
  adjustment: number,
  previous: Figures,
  own?: OwnLines,
): Plan {
  const { terms } = agreement;
  const { kind, sheet } = rules;
  const { parts, losses, otherLosses, reinstated } = kind;
  const valueOf = (expression: Expression): number => floatOf(sheet.known(expression));

  // The lines of a policy that no loss moves are taken from the exact reading, with their rounding.
  const stated = Object.entries(kind.factors ?? {}).filter(([, factor]) => factor !== undefined);
  const exact = new Map(stated.map(([, factor]) => [factor, valueOf(factor)]));
  const factors = { ...NO_FACTORS, ...Object.fromEntries(stated.map(([name, factor]) => [name, exact.get(factor)])) };
  const given = (part: Expression): number | undefined => {
    const { node } = part;
    if (node.is === 'input' && node.input.source === 'carried') return Number(previous[node.input.name] ?? 0);
    return exact.get(part) ?? own?.given(part);
  };

  const { cover, cession } = coverOf(terms, kind, valueOf);
  const supplied = [
    kind.open,
    kind.allGross ?? losses?.allGross,
    losses?.allCounted,
    otherLosses?.allCounted,
    reinstated?.timed,
    ...(own?.sums ?? []),
  ];
  const wanted = [
    parts.cededLoss ?? own?.cededLoss,
    parts.ratableLoss,
    parts.premium,
    parts.reinstatementPremium,
    parts.commission,
    parts.profitCommission,
    parts.brokerage,
    own ? rules.total.minus(kind.total) : undefined,
  ];
  const used = [kind.open, ...wanted].filter((each) => each !== undefined);
  refuseUnmodelled(used, (part) => (part !== kind.open && supplied.includes(part)) || given(part) !== undefined);
  const settling = new FloatFunction(supplied, wanted, given);
  const { inputs, outputs } = settling;
  const bearsGross = !parts.cededLoss && !own?.cededLoss;
  const timing = timingOf(terms, kind, cession);
  const side = terms.kind === 'treaty' && terms.side === 'ceded' ? -1 : 1;
  const basis = basisAt(terms, adjustment);
  const statedOpen = kind.open ? valueOf(kind.open) : 0;

  const at = (open: number): Plan => ({
    cover,
    cession,
    bearsGross,
    timing,
    own,
    factors: kind.factors ? factors : undefined,
    at,
    settle(outcome: Losses): Settlement {
      inputs[0] = open;
      inputs[1] = outcome.gross;
      inputs[2] = cession * outcome.counted;
      inputs[3] = cession * (outcome.onOtherBasis ?? outcome).counted;
      if (timing) inputs[4] = outcome.reinstated ?? timing.reinstated(outcome.counted);
      try {
        if (own) inputs.set(own.sumsIn(outcome, basis), 5);
        settling.run();
      } catch (error) {
        throw explained(error);
      }
      // Without a term to solve for, the open value is a premium of the policy's own, which the ledger does not bill.
      const premium = outputs[2]! + (kind.open ? 0 : open);
      const ownLines = outcome.withoutOwnLines ? 0 : side * outputs[7]!;
      const ceded = outcome.withoutOwnLines && own?.cededLoss ? 0 : outputs[0]!;
      return {
        cededLoss: bearsGross ? outcome.gross : ceded,
        ratableLoss: outputs[1]!,
        premium: premium + ownLines,
        reinstatementPremium: outputs[3]!,
        commission: outputs[4]!,
        profitCommission: outputs[5]!,
        brokerage: outputs[6]!,
        tax: premium - premium / factors.tax,
        ownLines,
      };
    },
  });
  return at(statedOpen);
}

function timingOf(terms: Terms, { reinstated }: Rule, cession: number): Plan['timing'] {
  if (!reinstated || terms.kind !== 'treaty') return undefined;
  const { effective, expiry } = terms;
  const unit = terms.reinstatementTime!;
  const days = daysBetween(effective, expiry);
  const leftByDay: number[] = [];
  const byRate = FloatFunction.of(reinstated.byRate);
  return {
    reinstated: (counted) => byRate(cession * counted),
    left(elapsed) {
      const day = Math.floor(elapsed * days);
      return (leftByDay[day] ??=
        timeBetween(unit, addDays(effective, day), expiry) / timeBetween(unit, effective, expiry));
    },
  };
}
